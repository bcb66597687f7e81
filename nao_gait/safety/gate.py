"""Turns whatever a robot delivers into frames that the stages can rely on."""

from __future__ import annotations

import math

import numpy as np

from nao_gait.model.joints import LEGS
from nao_gait.model.poses import STAND
from nao_gait.numerics import GRAVITY, Floats, clamp
from nao_gait.signals import SensorFrame

_DT_RANGE = (0.001, 0.05)  # s; the stages are not made for longer leaps
_BRIDGED = 0.04  # s for which a sensor's last good value stands in


def _numbers(raw: object, size: int) -> list[float]:
    """`raw` as a flat list. If it has another size, or is not numbers, all entries are NaN."""
    try:
        values: list[float] = np.asarray(raw, dtype=float).ravel().tolist()
    except (TypeError, ValueError, OverflowError):
        values = []
    return values if len(values) == size else [math.nan] * size


class _Channel:
    """One sensor, with a stand-in while it is unusable."""

    def __init__(self, name: str, limit: float, neutral: Floats, keeps_last: bool = False) -> None:
        self.name, self.value = name, neutral
        self.bad_for = 0.0  # s
        self.seen = False
        self._limit, self._neutral, self._keeps_last = limit, neutral, keeps_last

    def update(self, raw: object, dt: float) -> Floats:
        values = _numbers(raw, len(self._neutral))
        plausible = math.hypot(*values) <= self._limit  # the quick way; it is false for NaN too
        bad = [] if plausible else [index for index, value in enumerate(values) if not abs(value) <= self._limit]
        if not bad or self._can_do_without(bad):
            for index in bad:
                values[index] = (self.value if self._keeps_last else self._neutral)[index]
            self.value, self.bad_for, self.seen = tuple(values), 0.0, True
        else:
            self.bad_for += dt
            if self.bad_for > _BRIDGED and not self._keeps_last:
                self.value = self._neutral
        return self.value

    def _can_do_without(self, bad: list[int]) -> bool:
        return False


class _Cells(_Channel):
    def _can_do_without(self, bad: list[int]) -> bool:
        return len(bad) <= 2  # they count as dead cells


class _Joints(_Channel):
    def _can_do_without(self, bad: list[int]) -> bool:
        return not any(LEGS.start <= index < LEGS.stop for index in bad)  # NAOqi gives NaN for absent hands


class SensorGate:
    def __init__(self) -> None:
        self.gyro = _Channel("gyro", 20.0, (0.0, 0.0, 0.0))
        self.acceleration = _Channel("accelerometer", 200.0, (0.0, 0.0, GRAVITY))
        self.foot_forces = _Cells("foot force sensors", 1000.0, (0.0,) * 8)
        self.joint_positions = _Joints("joint encoders", math.tau, STAND, keeps_last=True)
        self._channels = (self.gyro, self.acceleration, self.foot_forces, self.joint_positions)
        self._newest = self._previous = math.nan

    def admit(self, frame: SensorFrame, cycle: float) -> float | None:
        """Take in a frame, and give the time since the last one. None if the frame has to be skipped."""
        dt = self._elapsed(frame.time if type(frame.time) is float else _numbers(frame.time, 1)[0], cycle)
        if dt is None:
            return None
        raws = (frame.gyro, frame.acceleration, frame.foot_forces, frame.joint_positions)
        for channel, raw in zip(self._channels, raws):
            channel.update(raw, dt)
        # Until the pose and the way up have been read once, any command would be a guess.
        return dt if self.joint_positions.seen and self.acceleration.seen else None

    def fault(self, timeout: float) -> str:
        """Which sensors have been unusable for longer than `timeout`, if any."""
        names = [channel.name for channel in self._channels if channel.bad_for > timeout]
        return f"no usable data from the {' and '.join(names)}" if names else ""

    def _elapsed(self, time: float, cycle: float) -> float | None:
        if not math.isfinite(time):
            return None
        previous, self._previous = self._previous, time
        if time > self._newest:
            dt = time - self._newest
        elif math.isnan(self._newest):
            dt = cycle
        elif previous < time < self._newest:  # a second frame on an earlier clock: it has been set back
            dt = time - previous
        else:
            return None
        self._newest = time
        return clamp(dt, *_DT_RANGE)
