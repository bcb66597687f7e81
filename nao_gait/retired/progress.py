"""Notices a robot that steps but gets nowhere, as at a kerb, a wall or a table's edge.

A robot whose toe lands on a low edge, of a tile or a ramp, also stalls. It is tipped back and forth for a second
or two, and then walks on, so such a stall is given more time. A fast walk gets less, as it would topple.
"""

from __future__ import annotations

import math
from collections import deque
from statistics import fmean
from typing import NamedTuple

from nao_gait.numerics import Floats
from nao_gait.signals import STILL, Estimate, Readings, Velocity
from nao_gait.vectors import ORIGIN, Vector2

_INTERVAL = 0.1  # s
_SLOWEST = 0.035  # m/s; below it the way made is lost in the sway
_STALL_TIME, _TIPPED_STALL_TIME = 1.7, 3.5  # s
_TIPPED = 0.055  # rad of mean lean, either way
# Of the way that the steps should have made. A gait that goes by the clock loses much of it to worn gears.
_LEAST_SHARE, _LEAST_TIPPED, _LEAST_HELD, _LEAST_BY_THE_CLOCK = 0.42, 0.35, 0.3, 0.15
_LEAST_SIDEWAYS = 0.27  # side steps make less of their way, most of all uphill
_FAST, _THROWN_TIME, _THROWN_LEAN = 0.22, 0.6, 0.11  # m/s, s and rad
_HELD_TIME, _HELD_LEAN = 0.4, 0.08  # s and rad
_HELD_LOAD_SHARE = 0.09  # that is left on the soles' leading ends
_STEADY_TIME, _ONSET_TIME, _STEADY_LEAN = 0.6, 0.2, 0.03  # s, s and rad
_UNDER_WAY = 1.4  # s; a robot that sets off leans back too
_STRAIGHT = 0.5  # rad/s; in a sharper turn, a stumble leans the robot as far


class _Interval(NamedTuple):
    asked: Vector2  # m, in the odometry's frame
    made: Vector2
    lean: float  # rad of pitch beyond the usual; roll is no sign, as each step rocks
    toe_impulse: float  # N·s
    heel_impulse: float


def _count(seconds: float) -> int:
    return round(seconds / _INTERVAL)


def _mean_lean(intervals: list[_Interval]) -> float:
    return fmean(abs(interval.lean) for interval in intervals)


class Progress:
    def __init__(self) -> None:
        self.blocked = STILL  # the direction in which it is, once found
        self._intervals: deque[_Interval] = deque(maxlen=_count(_TIPPED_STALL_TIME))
        self._asked, self._time, self._toe_impulse, self._heel_impulse = ORIGIN, 0.0, 0.0, 0.0
        self._start: Vector2 | None = None
        self._usual_pitch: float | None = None
        self._straight_for = 0.0
        self._joints: Floats = ()

    @property
    def reason(self) -> str:
        x, y, _ = self.blocked
        way = "ahead" if x > 0.7 else "behind" if x < -0.7 else "to the left" if y > 0.0 else "to the right"
        return f"the way {way} is blocked: the steps get nowhere"

    @property
    def leans_ahead(self) -> bool:
        """Whether a blocked robot has been tipped along its way, as by a floor that falls and not by an obstacle."""
        return fmean(interval.lean for interval in self._intervals) * self.blocked.x > _STEADY_LEAN

    def reset(self) -> None:
        self.blocked, self._start, self._usual_pitch = STILL, None, None
        self._intervals.clear()

    def update(self, readings: Readings, estimate: Estimate, velocity: Velocity, reactive: bool) -> None:
        """While walking. `velocity` is that of the running step."""
        before, self._joints = self._joints, readings.joint_positions
        if before == self._joints:  # legs that seem not to move tell nothing of the way
            return
        if not self._measure(readings.foot_forces, estimate, velocity):
            return
        if (speed := math.hypot(velocity.x, velocity.y)) < _SLOWEST:
            return
        direction = Vector2(velocity.x, velocity.y) / speed
        least = _LEAST_SHARE * direction.x**2 + _LEAST_SIDEWAYS * direction.y**2 if reactive else _LEAST_BY_THE_CLOCK
        way = direction.rotated(estimate.odometry.heading)
        is_fast = speed > _FAST
        may_pass = not is_fast and _mean_lean(self._last(_STALL_TIME)) * abs(direction.x) > _TIPPED
        thrown_back = is_fast and self._intervals[-1].lean * direction.x < -_THROWN_LEAN and self._is_under_way
        if (
            (self._share_made(_STALL_TIME, way) < least and not may_pass)
            or self._share_made(_TIPPED_STALL_TIME, way) < min(least, _LEAST_TIPPED)
            or (thrown_back and self._share_made(_THROWN_TIME, way) < min(least, _LEAST_TIPPED))
            or (self._share_made(_HELD_TIME, way) < min(least, _LEAST_HELD) and self._chest_is_held(direction))
        ):
            self.blocked = Velocity(direction.x, direction.y)

    def _measure(self, forces: Floats, estimate: Estimate, velocity: Velocity) -> bool:
        """Adds this cycle to the running interval. True if that ends it."""
        (x, y, _, heading), pitch, dt = estimate.odometry, estimate.tilt.pitch, estimate.dt
        if self._start is None:
            self._start, self._asked = Vector2(x, y), ORIGIN
            self._time = self._toe_impulse = self._heel_impulse = 0.0
        self._asked += Vector2(velocity.x, velocity.y).rotated(heading) * dt
        self._toe_impulse += sum(forces[0:2] + forces[4:6]) * dt
        self._heel_impulse += sum(forces[2:4] + forces[6:8]) * dt
        self._time += dt
        self._straight_for = self._straight_for + dt if abs(velocity.yaw) < _STRAIGHT else 0.0
        if self._time < _INTERVAL:
            return False
        usual = pitch if self._usual_pitch is None else self._usual_pitch
        self._usual_pitch = usual + (pitch - usual) * _INTERVAL / 3.0
        made, self._start = Vector2(x, y) - self._start, None
        lean = pitch - self._usual_pitch
        self._intervals.append(_Interval(self._asked, made, lean, self._toe_impulse, self._heel_impulse))
        return True

    @property
    def _is_under_way(self) -> bool:
        return len(self._intervals) >= _count(_UNDER_WAY) and self._straight_for > _THROWN_TIME

    def _last(self, seconds: float) -> list[_Interval]:
        return list(self._intervals)[-_count(seconds) :]

    def _share_made(self, seconds: float, way: Vector2) -> float:
        """All of it, unless the request was steady: a robot that reverses lags its steps by a stride."""
        intervals = self._last(seconds)
        asked = [interval.asked.in_frame(way).x for interval in intervals]
        if len(intervals) < _count(seconds) or min(asked) < max(_SLOWEST * _INTERVAL, 0.6 * max(asked)):
            return 1.0
        return sum(interval.made.in_frame(way).x for interval in intervals) / sum(asked)

    def _chest_is_held(self, direction: Vector2) -> bool:
        """A steady walk is suddenly tipped onto the trailing ends of its soles. The feet go on, so it soon topples."""
        if not self._is_under_way:
            return False
        held, before = self._last(_HELD_TIME), self._last(_STEADY_TIME + _ONSET_TIME + _HELD_TIME)
        toes, heels = sum(i.toe_impulse for i in held), sum(i.heel_impulse for i in held)
        return (
            fmean(interval.lean for interval in held) * direction.x < -_HELD_LEAN
            and (toes if direction.x > 0.0 else heels) < _HELD_LOAD_SHARE * (toes + heels)
            and _mean_lean(before[: _count(_STEADY_TIME)]) < _STEADY_LEAN
        )
