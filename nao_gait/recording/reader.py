"""Reads an MCAP file up to where it is cut, or a folder from `ros2 bag`."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from nao_gait.errors import FileError, UserError
from nao_gait.named_tuples import Carrier
from nao_gait.problems import Cause
from nao_gait.recording.entry import CYCLE, EVENT, STATUS
from nao_gait.signals import (
    ACCELEROMETER,
    BUTTONS,
    CYCLE_PREFIXES,
    ENCODER,
    GYRO,
    NO_DATA,
    Estimate,
    Readings,
    SensorHealth,
)

try:
    from mcap.records import Channel, Message, Schema
    from mcap.stream_reader import StreamReader

    from nao_gait.recording.definitions import released_types, types_from
except ImportError:
    raise UserError('recordings need two libraries: run "pip install mcap rosbags"') from None

Signal = TypeVar("Signal", Readings, Estimate)
TRUTH = "geometry_msgs/msg/PoseStamped"  # on the topic true_pose, which a bag from a simulator may have
_CHAIN = ("leg_solution", "landing_plan", "gait_plan", "state")  # the later, the more a message holds
_MAGIC = b"\x89MCAP"
_LARGEST_RECORD = 1 << 28  # bytes


class _Raw(NamedTuple):
    topic: str
    kind: str
    definition: str  # empty if the file has none
    data: bytes


@lru_cache(maxsize=16)
def _types(kind: str, definition: str) -> list[Any]:
    return [types_from(kind, definition)] if definition else released_types()


def _decoded(kind: str, definition: str, data: bytes) -> Any:
    """A bag without definitions may be of any release. A message fits only its own release's, as they have grown."""
    *newer, oldest = _types(kind, definition)
    for types in newer:
        with suppress(Exception):
            return types.deserialize_cdr(data, kind)
    return oldest.deserialize_cdr(data, kind)


def seconds(message: Any) -> float:
    return float(message.header.stamp.sec + 1e-9 * message.header.stamp.nanosec)


def signal_of(kind: type[Signal], cycle: Any) -> Signal:
    values = (getattr(cycle, CYCLE_PREFIXES[kind] + name) for name in kind._fields)
    signal = kind._make(tuple(value.tolist()) if isinstance(value, np.ndarray) else value for value in values)
    if isinstance(signal, Readings) and not hasattr(cycle, "health_problem"):
        signal.carrying(health=_health_in_format_1(cycle.fault))
    elif isinstance(signal, Carrier) and hasattr(cycle, "health_problem"):
        signal.carrying(**{name: signal_of(record, cycle) for name, record in signal.records.items()})
    return signal


def _health_in_format_1(fault: str) -> SensorHealth:
    """That format has only the sentence."""
    parts = GYRO, ACCELEROMETER, ENCODER, "force sensors"
    failed = [bool(re.search(f"{NO_DATA} the [^:;]*{part}", fault)) for part in parts]
    pressed = [cause for cause, sentence in BUTTONS.items() if sentence in fault]
    return SensorHealth(*failed)._replace(problem=pressed[0] if pressed else Cause.NONE)


def _are_one_bag(parts: list[Path]) -> bool:
    """As `ros2 bag` names them. It writes no metadata if it crashes."""
    return {part.stem for part in parts} == {f"{parts[0].parent.resolve().name}_{index}" for index in range(len(parts))}


class Recording:
    def __init__(self, path: Path, namespace: str | None = None, sensors_suffice: bool = False) -> None:
        """With `sensors_suffice`, frames need no estimate. Raises FileError, which names the file."""
        chain = (*_CHAIN, "sensors") if sensors_suffice else _CHAIN
        self.path, self.is_cut = path, False
        parts = [part for part in path.iterdir() if part.suffix in (".mcap", ".db3")] if path.is_dir() else [path]
        if len(parts) > 1 and not (path / "metadata.yaml").exists() and not _are_one_bag(parts):
            raise FileError(f"{path}: holds {len(parts)} recordings; name one, such as {max(parts)}")
        self._parts = sorted(parts, key=lambda part: [int(digits) for digits in re.findall(r"\d+", part.stem)])
        topics = {raw.topic for raw in self._raw() if raw.kind == CYCLE and raw.topic.rpartition("/")[2] in chain}
        robots = sorted({topic.rpartition("/")[0] for topic in topics})
        chosen = (
            robots if namespace is None else [robot for robot in robots if robot.strip("/") == namespace.strip("/")]
        )
        if not robots:
            raise FileError(f"{path}: holds no frames on any of the topics {', '.join(chain)}")
        if len(chosen) != 1:
            raise FileError(f"{path}: choose a robot with --namespace: {', '.join(robot or '/' for robot in robots)}")
        cycle = next(topic for name in chain if (topic := f"{chosen[0]}/{name}") in topics)
        self._wanted = {(cycle, CYCLE), (f"{chosen[0]}/status", STATUS), (f"{chosen[0]}/events", EVENT)}
        self._truth = (f"{chosen[0]}/true_pose", TRUTH)

    def messages(self, truth: bool = False) -> Iterator[tuple[str, Any]]:
        """The type and content of each Cycle, Status and Event, and if asked each true pose, in the order written."""
        wanted = self._wanted | {self._truth} if truth else self._wanted
        for topic, kind, definition, data in self._raw():
            if (topic, kind) in wanted:
                try:
                    message = _decoded(kind, definition, data)
                except Exception as error:  # the library lets through whatever bad bytes cause
                    raise FileError(f"{self.path}: a message on {topic} is damaged: {error}") from None
                yield kind, message

    def _raw(self) -> Iterator[_Raw]:
        for part in self._parts:
            try:
                yield from self._from_database(part) if part.suffix == ".db3" else self._from_mcap(part)
            except (OSError, sqlite3.Error) as error:
                raise FileError(f"{part}: {getattr(error, 'strerror', error)}") from None

    def _from_mcap(self, path: Path) -> Iterator[_Raw]:
        schemas: dict[int, tuple[str, str]] = {}
        channels: dict[int, tuple[str, str, str]] = {}
        with path.open("rb") as file:
            if not file.peek().startswith(_MAGIC):
                raise FileError(f"{path}: is no MCAP file; give one, or a folder from ros2 bag")
            try:
                for record in StreamReader(file, validate_crcs=True, record_size_limit=_LARGEST_RECORD).records:
                    if isinstance(record, Message):
                        yield _Raw(*channels[record.channel_id], record.data)
                    elif isinstance(record, Schema):
                        schemas[record.id] = record.name, record.data.decode() if record.encoding == "ros2msg" else ""
                    elif isinstance(record, Channel):
                        channels[record.id] = (record.topic, *schemas.get(record.schema_id, ("", "")))
            except Exception:  # a cut shows as an error of the library, of struct or of the decompressor
                self.is_cut = True

    @staticmethod
    def _from_database(path: Path) -> Iterator[_Raw]:
        query = (
            "SELECT name, type, '', data FROM messages JOIN topics ON topic_id = topics.id"
            " WHERE type LIKE 'nao_gait/%' OR name LIKE '%/true_pose' ORDER BY messages.id"
        )
        with closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True)) as database:
            yield from map(_Raw._make, database.execute(query))
