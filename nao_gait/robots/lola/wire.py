"""LoLA's packets: msgpack maps on a stream, without length or time stamp."""

from __future__ import annotations

import re
import socket
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import msgpack

from nao_gait.model.joints import JOINT_COUNT
from nao_gait.model.senses import echo_of
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.robots.conventions import IMU_SIGNS, floats, signed
from nao_gait.signals import SensorFrame

Packet = dict[str, Any]

PACKET_SIZE = 896  # bytes from the robot
CYCLE = 0.012  # s
TOUCH_COUNT, CHEST_BUTTON, HEAD_SENSORS = 14, 0, slice(1, 4)  # in a packet's Touch
SIGNS = IMU_SIGNS["v6"]
BUMPERS, TOUCHES = (4, 5, 9, 10), (0, 1, 2, 3, 6, 7, 8, 11, 12, 13)  # likewise, in the order of a frame's
LED_KEYS = {"left_eye": "LEye", "right_eye": "REye", "left_foot": "LFoot", "right_foot": "RFoot"}
# Whether LoLA accepts a command that lacks these is not known, so all are sent.
_LEDS = {"LFoot": 3, "RFoot": 3, "LEar": 10, "REar": 10, "LEye": 24, "REye": 24, "Skull": 12}
_COMMANDS = msgpack.Packer(use_single_float=True)
_NEEDED = {"Position", "Gyroscope", "Accelerometer", "FSR"}
_KEYS = (
    *_NEEDED,
    "Stiffness",
    "Current",
    "Temperature",
    "Status",
    "Angles",
    "Touch",
    "Battery",
    "Sonar",
    "RobotConfig",
)
# A small map and one of its keys: where a packet may begin.
_START = re.compile(b"(?=[\x84-\x8f](?:%s))" % b"|".join(re.escape(msgpack.packb(key)) for key in _KEYS))
_KEPT = 4 * PACKET_SIZE  # bytes; older ones belong to packets that are out of date


class Variant(NamedTuple):
    cell_order: tuple[int, ...]  # where each of our cells stands in the packet; its own inverse
    newtons_per_unit: float

    @property
    def gyro_signs(self) -> Floats:
        """The Webots controller turns the yaw rate round, as a V5 has it."""
        return IMU_SIGNS["v5"].gyro if self == _WEBOTS else SIGNS.gyro


_V6, _WEBOTS = Variant((0, 1, 2, 3, 4, 5, 6, 7), GRAVITY), Variant((0, 1, 3, 2, 4, 5, 7, 6), 21.25)
VARIANTS = {"robot": _V6, "gazebo": _V6, "webots": _WEBOTS}


def address_of(text: str) -> tuple[socket.AddressFamily, Any]:
    """HOST:PORT is TCP; anything else is a path."""
    host, _, port = text.rpartition(":")
    if host and "/" not in text and port.isdecimal() and int(port) < 65536:
        return socket.AF_INET, (host, int(port))
    return socket.AF_UNIX, text


class PacketStream:
    """Finds the newest whole packet in a byte stream. A torn or garbled one costs only itself."""

    def __init__(self) -> None:
        self._buffer = b""
        self._passed = 0  # bytes dropped since the last whole packet

    def feed(self, data: bytes) -> tuple[Packet, int] | None:
        """The newest packet, if a new one is complete, and how many have come since the last."""
        buffer = self._buffer + data
        self._passed += max(len(buffer) - _KEPT, 0)
        self._buffer = buffer = buffer[-_KEPT:]
        for start in _starts(buffer):
            if found := _unpack(buffer[start:]):
                packet, size = found
                count = 1 + round((self._passed + start) / size)
                self._buffer, self._passed = buffer[start + size :], 0
                return packet, count
        return None


def _starts(buffer: bytes) -> Iterator[int]:
    """Where a packet may begin, the newest first."""
    if len(buffer) == PACKET_SIZE:  # nearly always, so the search is spared
        yield 0
    yield from reversed([match.start() for match in _START.finditer(buffer)])
    yield 0  # for a packet that begins with a key unknown to us


def _unpack(data: bytes) -> tuple[Packet, int] | None:
    try:
        packet, size = msgpack.unpackb(data), len(data)
    except msgpack.ExtraData as more:
        packet, size = more.unpacked, len(data) - len(more.extra)
    except (msgpack.UnpackException, ValueError, TypeError):
        return None
    whole = isinstance(packet, dict) and packet.keys() >= _NEEDED
    return (packet, size) if whole else None


def to_frame(
    packet: Packet, time: float, variant: Variant, physical: bool = False, round_trip: float = 0.0
) -> SensorFrame:
    cells = floats(packet["FSR"], 8)
    forces = [cells[index] * variant.newtons_per_unit for index in variant.cell_order]
    touch = floats(packet.get("Touch"), TOUCH_COUNT)
    return SensorFrame(
        time=time,
        gyro=signed(floats(packet["Gyroscope"], 3), variant.gyro_signs),
        acceleration=signed(floats(packet["Accelerometer"], 3), SIGNS.acceleration),
        foot_forces=[forces[:4], forces[4:]],
        joint_positions=floats(packet["Position"], JOINT_COUNT),
        joint_temperatures=floats(packet.get("Temperature"), JOINT_COUNT),
        battery=floats(packet.get("Battery"), 4)[0],
        # Webots reports full stiffness whatever it is told.
        joint_stiffnesses=None if variant == _WEBOTS else floats(packet.get("Stiffness"), JOINT_COUNT),
        physical=physical,
        round_trip=round_trip,
        sonar=list(map(echo_of, floats(packet.get("Sonar"), 2))),
        bumpers=[touch[index] for index in BUMPERS],
        touch=[touch[index] for index in TOUCHES],
    )


def pack(packet: Packet) -> bytes:
    data: bytes = msgpack.packb(packet, use_single_float=True)
    return data


def pack_extras(colours: Mapping[str, Floats], sonars: bool) -> bytes:
    """The rest of a command. An LED without a colour is dark. An eye has eight reds, then greens, then blues."""
    extras: dict[str, object] = {key: [0.0] * count for key, count in _LEDS.items()}
    for name, colour in colours.items():
        extras[LED_KEYS[name]] = [share for share in colour for _ in range(_LEDS[LED_KEYS[name]] // 3)]
    return bytes(_COMMANDS.pack(extras | {"Sonar": [sonars, sonars]}))


_DARK = pack_extras({}, sonars=False)


def pack_command(
    positions: list[float], stiffnesses: list[float], chest: Floats = (0.0, 0.0, 0.0), extras: bytes = _DARK
) -> bytes:
    """`chest` is the LED's red, green and blue."""
    own: bytes = _COMMANDS.pack({"Position": positions, "Stiffness": stiffnesses, "Chest": chest})
    return bytes([own[0] + extras[0] % 16]) + own[1:] + extras[1:]  # a small map's first byte counts its keys
