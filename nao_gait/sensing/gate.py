"""Turns whatever a robot delivers into frames that the stages can rely on."""

from __future__ import annotations

import math
from operator import ne

import numpy as np

from nao_gait.model.joints import JOINT_COUNT, LEGS
from nao_gait.model.poses import STAND
from nao_gait.model.senses import echo_of
from nao_gait.numerics import GRAVITY, Floats, clamp
from nao_gait.signals import ACCELEROMETER, GYRO, NO_DATA, Senses, SensorFrame

_FLOAT = np.dtype(float)
LONGEST_DT = 0.05  # s; the stages are not made for longer leaps
_DT_RANGE = (0.001, LONGEST_DT)
_LONGEST_GAP = 3600.0  # s
_BRIDGED = 0.045  # s for which a sensor's last good value stands in
_FROZEN = 0.09  # s without any change, while the legs move
_ALIVE = 20  # changes before a sensor can count as frozen, so that made-up constant frames still pass
_NO_SENSES = Senses()
_HOTTEST = 150.0  # °C; more is no reading


def _numbers(raw: object, size: int) -> list[float]:
    """`raw` as a flat list. If it has another size, or is not numbers, all entries are NaN."""
    values: list[float]
    try:
        if type(raw) is np.ndarray and raw.dtype is _FLOAT:  # the usual case, without numpy's slow conversions
            values = raw.tolist() if raw.ndim == 1 else raw.ravel().tolist()
        elif type(raw) is list and set(map(type, raw)) == {float}:  # as a physical robot's back end gives them
            values = raw.copy()
        else:
            values = np.asarray(raw, dtype=float).ravel().tolist()
    except (TypeError, ValueError, OverflowError):
        values = []
    return values if len(values) == size else [math.nan] * size


def _flags(raw: object, size: int) -> tuple[bool, ...]:
    return tuple([value > 0.5 for value in _numbers(raw, size)])


class _Channel:
    """One sensor. While it is unusable its last value stands in, and soon a neutral one."""

    def __init__(self, name: str, neutral: Floats, limit: float, max_jump: float = math.inf) -> None:
        self.name, self.value = name, neutral
        self.bad_for = 0.0  # s
        self.seen = False
        self.neutral, self._limit, self._max_jump = neutral, limit, max_jump
        self._raw: list[float] = []
        self._changes, self._unchanged_for = 0, 0.0

    @property
    def given_up(self) -> bool:
        return self.bad_for > _BRIDGED

    def update(self, raw: object, dt: float, legs_move: bool, smooth: bool) -> None:
        values = _numbers(raw, len(self.neutral))
        if values != self._raw:
            self._raw, self._changes, self._unchanged_for = values, self._changes + 1, 0.0
        elif legs_move and self._changes > _ALIVE and any(values):
            self._unchanged_for += dt
        plausible = math.hypot(*values) <= self._limit  # the quick way; it is false for NaN too
        value = tuple(values) if plausible else self._patched(values)
        # A leap is a glitch, unless it lasts.
        leaps = value and smooth and self.seen and self.bad_for < _BRIDGED and self._leaps(value)
        if value and not leaps and self._unchanged_for < _FROZEN:
            self.value, self.bad_for, self.seen = value, 0.0, True
        else:
            self.bad_for += dt
            if self.bad_for > _BRIDGED:
                self.value = self.neutral
            elif leaps:
                self.value = self._stand_in(value)

    def _leaps(self, value: Floats) -> bool:
        return math.dist(value, self.value) > self._max_jump

    def _stand_in(self, leapt: Floats) -> Floats:
        return self.value

    def _patched(self, values: list[float]) -> Floats:
        """The values, if the sensor can do without those that are out of range; else nothing."""
        bad = [index for index, value in enumerate(values) if not abs(value) <= self._limit]
        if bad and not self._can_do_without(bad):
            return ()
        return tuple(self.neutral[index] if index in bad else value for index, value in enumerate(values))

    def _can_do_without(self, bad: list[int]) -> bool:
        return False


class _Gyro(_Channel):
    """Each axis is judged by itself. A sprint's landing jolts all three, and the tilt needs just those samples."""

    def _leaps(self, value: Floats) -> bool:
        return super()._leaps(value) and self._stand_in(value) != value

    def _stand_in(self, leapt: Floats) -> Floats:
        return tuple(old if abs(new - old) > self._max_jump else new for old, new in zip(self.value, leapt))


class _Cells(_Channel):
    def _can_do_without(self, bad: list[int]) -> bool:
        return len(bad) <= 2  # they count as dead cells


class _Joints(_Channel):
    def _stand_in(self, leapt: Floats) -> Floats:
        """If one or two have leapt, the others go on, or they would seem to leap once they were let through."""
        others = tuple(old if abs(new - old) > self._max_jump / 2.0 else new for old, new in zip(self.value, leapt))
        return others if sum(map(ne, others, leapt)) <= 2 and not self._leaps(others) else self.value

    def _can_do_without(self, bad: list[int]) -> bool:
        return not any(LEGS.start <= index < LEGS.stop for index in bad)  # NAOqi gives NaN for absent hands


class SensorGate:
    def __init__(self) -> None:
        self.gyro = _Gyro(GYRO, (0.0, 0.0, 0.0), limit=10.0, max_jump=5.0)
        self.acceleration = _Channel(ACCELEROMETER, (0.0, 0.0, GRAVITY), limit=100.0)
        self.foot_forces = _Cells("foot force sensors", (0.0,) * 8, limit=300.0)
        self.joint_positions = _Joints("joint encoders", STAND, limit=math.tau, max_jump=0.8)
        self.temperature = self.battery = math.nan
        self.hottest = 0  # the joint that has that temperature
        self.gap = 0.0  # s for which frames were missing before the latest, going by the stamps
        self.round_trip, self.senses = 0.0, Senses()
        self.stiff = False  # whether the robot reports any motor on
        self._channels = (self.gyro, self.acceleration, self.foot_forces, self.joint_positions)
        self._newest = self._previous = math.nan

    @property
    def feet_felt(self) -> bool:
        return not self.foot_forces.given_up

    def admit(self, frame: SensorFrame, cycle: float, legs_move: bool) -> float | None:
        """Take in a frame, and give the time since the last one. None if the frame has to be skipped."""
        dt = self._elapsed(frame.time if type(frame.time) is float else _numbers(frame.time, 1)[0], cycle)
        if dt is None:
            return None
        seen, smooth = min(dt, 1.5 * cycle), self.gap < 2.0 * cycle  # a gap makes no sensor wrong
        self.gyro.update(frame.gyro, seen, legs_move, smooth)
        self.acceleration.update(frame.acceleration, seen, legs_move, smooth)
        self.foot_forces.update(frame.foot_forces, seen, legs_move, smooth)
        # A joint may be blocked, which is no fault of its encoder. And no pose is neutral, so the last one stays.
        self.joint_positions.update(frame.joint_positions, seen, False, smooth)
        self.joint_positions.neutral = self.joint_positions.value
        if frame.joint_temperatures is not None:
            temperatures = _numbers(frame.joint_temperatures, JOINT_COUNT)
            readable = [t for t in temperatures if t < _HOTTEST]
            self.temperature = max(readable, default=math.nan)
            self.hottest = temperatures.index(self.temperature) if readable else 0
        self.stiff = frame.joint_stiffnesses is not None and any(
            stiffness > 0.0 for stiffness in _numbers(frame.joint_stiffnesses, JOINT_COUNT)
        )
        if frame.round_trip and 0.0 < (round_trip := _numbers(frame.round_trip, 1)[0]) < _LONGEST_GAP:
            self.round_trip = round_trip
        if frame.battery is not None:
            charge = _numbers(frame.battery, 1)[0]
            self.battery = charge if 0.0 < charge <= 1.0 else math.nan  # a robot that runs has some charge
        self._take_senses(frame)
        # Until the pose and the way up have been read once, any command would be a guess.
        return dt if self.joint_positions.seen and self.acceleration.seen else None

    def fault(self, timeout: float) -> str:
        """Which sensors have been unusable for longer than `timeout`, if any."""
        if not (
            self.gyro.bad_for + self.acceleration.bad_for + self.foot_forces.bad_for + self.joint_positions.bad_for
        ):
            return ""
        names = [channel.name for channel in self._channels if channel.bad_for > timeout]
        return f"{NO_DATA} the {' and '.join(names)}" if names else ""

    def _take_senses(self, frame: SensorFrame) -> None:
        sonar, bumpers, touch = _NO_SENSES
        if frame.sonar is not None:
            sonar = tuple([echo_of(reading) if reading > 0.0 else 0.0 for reading in _numbers(frame.sonar, 2)])
        if frame.bumpers is not None:
            bumpers = _flags(frame.bumpers, len(bumpers))
        if frame.touch is not None:
            touch = _flags(frame.touch, len(touch))
        self.senses = Senses(sonar, bumpers, touch)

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
        self.gap = min(dt - cycle, _LONGEST_GAP) if dt > 1.5 * cycle else 0.0
        return clamp(dt, *_DT_RANGE)
