"""A Cycle message as its bytes on the wire.

rclpy takes longer to unpack and repack the message at each node than all the stages take to run. Its numbers lie at
fixed places, so a node reads and writes just its own there. To everyone else the topics carry ordinary messages.
"""

from __future__ import annotations

import re
from functools import lru_cache
from operator import itemgetter
from struct import Struct, calcsize
from typing import Any, TypeVar

from rclpy.serialization import deserialize_message, serialize_message

from nao_gait.msg import Cycle
from nao_gait.named_tuples import Carrier
from nao_gait.signals import CYCLE_PREFIXES, Estimate, Hold, Legs, Overlay, Readings, Stride

Signal = TypeVar("Signal", Readings, Estimate, Stride, Hold, Overlay, Legs)

_CODES = {"double": "d", "boolean": "?", "int8": "b"}
_BODY = 4  # bytes before the fields; CDR aligns each number to its size, counting from there
_STAMP = Struct("<iI")
_HEAD, _PLAIN_HEAD = Struct("<2s10xI"), (b"\0\1", 1)  # little-endian, and an empty frame_id
_TEXTS, _NO_TEXTS = Struct("<I4xI"), (1, 1)  # the lengths of the two strings at the end, each with its NUL


def _places() -> tuple[dict[str, tuple[int, str, int]], int]:
    """Each number field's offset, code and array length or 0. Then the offset of the strings."""
    places, offset = {}, _HEAD.size + 1
    for name, kind in Cycle.get_fields_and_field_types().items():
        if match := re.fullmatch(rf"({'|'.join(_CODES)})(?:\[(\d+)])?", kind):
            code, length = _CODES[match[1]], int(match[2] or 0)
            offset += (_BODY - offset) % calcsize(code)
            places[name] = offset, code, length
            offset += calcsize(code) * max(length, 1)
    return places, offset + (_BODY - offset) % 4


_PLACES, _TEXTS_AT = _places()


class _Span:
    """Some fields, in their order. Writing them clears what lies between."""

    def __init__(self, names: list[str]) -> None:
        self.offset, layout, count = _PLACES[names[0]][0], "<", 0
        picks: list[int | slice] = []
        for offset, code, length in (_PLACES[name] for name in names):
            layout += f"{offset - self.offset - calcsize(layout)}x{max(length, 1)}{code}"
            picks.append(slice(count, count + length) if length else count)
            count += max(length, 1)
        self.numbers, self.split = Struct(layout), itemgetter(*picks)
        self.are_arrays = [isinstance(pick, slice) for pick in picks]


_SPANS = {
    kind: _Span([prefix + name for name in kind._fields if prefix + name in _PLACES])
    for kind, prefix in CYCLE_PREFIXES.items()
}
_ESTIMATE_ALONE = _Span(list(Estimate._fields[1:]))  # its dt is that of the readings
_DOUBLE = Struct("<d")
_KNOWN = [name for name in _PLACES if name not in ("temperature", "battery", "senses_sonar")]  # may be NaN or infinite
_ALL = _Span(_KNOWN)
NUMBER_FIELDS = [name for name in _KNOWN for _ in range(_PLACES[name][2] or 1)]  # for each of `Packet.numbers`


@lru_cache(maxsize=4)
def _blank(fault: str, takeover: str) -> bytes:
    return bytes(serialize_message(Cycle(fault=fault, takeover=takeover)))


class Packet:
    def __init__(self, data: bytes) -> None:
        if _HEAD.unpack_from(data) != _PLAIN_HEAD:  # not from one of our nodes
            message = deserialize_message(data, Cycle)
            message.header.frame_id = ""
            data = serialize_message(message)
        self._data = bytearray(data)
        self._signals: dict[type, Any] = {}  # read or written so far; nodes that share this packet share them too
        self._unpacked: list[Any] = []  # written, but not yet in the bytes

    @property
    def data(self) -> bytearray:
        while self._unpacked:
            self._pack(self._unpacked.pop(0))
        return self._data

    @classmethod
    def first(cls, stamp: int, readings: Readings, latency: float) -> Packet:
        """As the robot node sends it. Stamps are in ns."""
        packet = cls(_blank(readings.fault, readings.takeover))
        _STAMP.pack_into(packet.data, _BODY, *divmod(stamp, 10**9))
        _DOUBLE.pack_into(packet.data, _PLACES["latency"][0], latency)
        packet.write(readings)
        return packet

    @property
    def stamp(self) -> int:
        seconds, nanoseconds = _STAMP.unpack_from(self._data, _BODY)
        return int(seconds * 10**9 + nanoseconds)

    @property
    def stiff(self) -> bool:
        return bool(self._data[_PLACES["stiff"][0]])

    @property
    def latency(self) -> float:
        return float(_DOUBLE.unpack_from(self._data, _PLACES["latency"][0])[0])

    def number(self, name: str) -> float:
        return float(_DOUBLE.unpack_from(self.data, _PLACES[name][0])[0])

    def numbers(self) -> tuple[float, ...]:
        """All that have to be finite."""
        return _ALL.numbers.unpack_from(self.data, _ALL.offset)

    def read(self, kind: type[Signal]) -> Signal:
        signal: Signal | None = self._signals.get(kind)
        if signal is None:
            span = _SPANS[kind]
            values = span.split(span.numbers.unpack_from(self._data, span.offset))
            if kind is Readings and _TEXTS.unpack_from(self._data, _TEXTS_AT) != _NO_TEXTS:
                message = deserialize_message(bytes(self._data), Cycle)
                values += message.fault, message.takeover
            signal = self._signals[kind] = kind(*values)
            if isinstance(signal, Carrier):
                records = {name: self.read(record) for name, record in signal.records.items()}
                signal.carrying(**{name: record for name, record in records.items() if any(record)})
        return signal

    def write(self, signal: Signal) -> None:
        self._signals[type(signal)] = signal
        self._unpacked.append(signal)
        if isinstance(signal, Carrier):
            for record in signal.carried:
                self.write(record)

    def _pack(self, signal: Any) -> None:
        span, values = (_ESTIMATE_ALONE, signal[1:]) if type(signal) is Estimate else (_SPANS[type(signal)], signal)
        numbers: list[Any] = []
        value: Any
        for is_array, value in zip(span.are_arrays, values):
            numbers += value if is_array else (value,)
        span.numbers.pack_into(self._data, span.offset, *numbers)
