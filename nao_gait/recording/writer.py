"""The process that turns a Sink's entries, from its input, into MCAP on its output."""

from __future__ import annotations

import json
import os
import pickle
import sys
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
from mcap.writer import Writer

from nao_gait.model.joints import JOINT_NAMES
from nao_gait.recording.definitions import own_types
from nao_gait.recording.entry import CYCLE, EVENT, JOINTS, STATUS, TOPICS, Entry
from nao_gait.signals import CYCLE_PREFIXES, NO_OVERLAY, Legs, Status, Velocity

_CHUNK = 64_000  # bytes: what a power cut can cost, about half a second
_WHOLE_NUMBERS = {"finding_faults": np.int8, "finding_parts": np.int8, "finding_stops": np.bool_}
_WHOLE_NUMBERS |= {"senses_bumpers": np.bool_, "senses_touch": np.bool_}
_NO_LEGS = Legs((0.0,) * 11, 0.0, False)  # as on the topic gait_plan


class McapWriter:
    def __init__(self, file: IO[bytes]) -> None:
        self._store, self._writer = own_types(), Writer(file, chunk_size=_CHUNK)
        self._status: Status | None = None
        self._writer.start("ros2", "nao_gait")
        self._channels = {}
        for kind, topic in TOPICS.items():
            schema = self._writer.register_schema(
                kind, "ros2msg", self._store.generate_msgdef(kind, ros_version=2)[0].encode()
            )
            self._channels[kind] = self._writer.register_channel(topic, "cdr", schema, {"offered_qos_profiles": ""})

    def add(self, entry: Entry) -> None:
        for kind, arguments in entry.events:
            self._write(EVENT, entry.stamp, kind=kind, arguments=json.dumps(arguments))
        if entry.status != self._status:
            mode, reason, requested, applied = self._status = entry.status
            self._write(
                STATUS,
                entry.stamp,
                mode=mode.value,
                reason=reason,
                requested=self._twist(requested),
                applied=self._twist(applied),
            )
        signals: list[Any] = [entry.readings, entry.estimate, entry.stride, entry.hold, NO_OVERLAY, _NO_LEGS]
        fields: dict[str, Any] = {
            CYCLE_PREFIXES[type(signal)] + name: np.array(value, dtype=float) if isinstance(value, tuple) else value
            for signal in signals + entry.readings.carried + entry.estimate.carried + entry.stride.carried
            for name, value in zip(signal._fields, signal)
        }
        fields |= {name: fields[name].astype(kind) for name, kind in _WHOLE_NUMBERS.items()}
        self._write(CYCLE, entry.stamp, latency=entry.latency, **fields)
        none = np.zeros(0)
        self._write(
            JOINTS, entry.stamp, name=list(JOINT_NAMES), position=fields["joint_positions"], velocity=none, effort=none
        )

    def finish(self) -> None:
        self._writer.finish()

    def _twist(self, velocity: Velocity) -> Any:
        vector = self._store.types["geometry_msgs/msg/Vector3"]
        return self._store.types["geometry_msgs/msg/Twist"](
            vector(velocity.x, velocity.y, 0.0), vector(0.0, 0.0, velocity.yaw)
        )

    def _write(self, message_type: str, stamp: int, /, **fields: Any) -> None:
        types, stamp = self._store.types, max(stamp, 0)
        header = types["std_msgs/msg/Header"](types["builtin_interfaces/msg/Time"](*divmod(stamp, 10**9)), "")
        data = self._store.serialize_cdr(types[message_type](header=header, **fields), message_type)
        self._writer.add_message(self._channels[message_type], stamp, bytes(data), stamp)


def _entries() -> Iterator[Entry]:
    try:
        while True:
            yield pickle.load(sys.stdin.buffer)  # only ever from the process that started this one
    except (EOFError, pickle.UnpicklingError):  # the second if that one was killed in mid-entry
        return


def main() -> int:
    os.setpgrp()  # so that it outlives a kill of the whole job
    try:
        with open(sys.stdout.fileno(), "wb", buffering=8192, closefd=False) as file:
            writer = McapWriter(file)
            for entry in _entries():
                writer.add(entry)
            writer.finish()
    except OSError as error:
        print(f"nao_gait: the recording has stopped: {error.strerror}", file=sys.stderr)
        return 1
    return 0
