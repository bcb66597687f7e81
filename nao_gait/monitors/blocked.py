"""Notices a robot that steps but gets nowhere, as at a kerb, or that a table's edge or a cable holds back.

A robot whose toe lands on a low edge, of a tile or a ramp, also stalls. It is tipped back and forth for a second
or two, and then walks on, so such a stall is given more time. A fast walk gets less, as it would topple.
"""

from __future__ import annotations

import math
from collections import deque
from statistics import fmean
from typing import NamedTuple

from nao_gait.numerics import wrap_angle
from nao_gait.signals import STILL, Estimate, Velocity
from nao_gait.vectors import ORIGIN, Vector2

_INTERVAL = 0.1  # s
_SLOWEST = 0.035  # m/s; below it the way made is lost in the sway, and on a soft robot in its gears too
_STALL_TIME, _TIPPED_STALL_TIME = 1.7, 3.5  # s
_TIPPED, _USUAL_TIME = 0.055, 3.0  # rad of mean lean, either way, from the usual over so many s
_FAST = 0.22  # m/s
# Of the way that the steps should have made. A gait that goes by the clock loses much of it to worn gears.
_LEAST_SHARE, _LEAST_TIPPED, _LEAST_BY_THE_CLOCK = 0.42, 0.35, 0.15
_LEAST_SIDEWAYS = 0.27  # side steps make less of their way, most of all uphill
_TURNED_AWAY, _SAME_WAY = 1.0, 0.85  # rad of turn, asked or made, and a cosine, beyond which the way is another
_HELD, _HELD_TIME = 3.5, 0.6  # N against the way, and for how many s; a push is over sooner


class _Interval(NamedTuple):
    asked: complex  # m, in the odometry's frame
    made: complex
    velocity: Velocity  # as asked, in the robot's frame
    lean: float  # rad of pitch beyond the usual; roll is no sign, as each step rocks
    heading: float  # at its end


class BlockedWay:
    def __init__(self) -> None:
        self.blocked = STILL  # the direction in which it is, once found
        self._intervals: deque[_Interval] = deque(maxlen=round(_TIPPED_STALL_TIME / _INTERVAL))
        self._asked, self._time, self._held_for = ORIGIN, 0.0, 0.0
        self._start: Vector2 | None = None
        self._usual_pitch: float | None = None
        self._slowest = _SLOWEST

    @property
    def reason(self) -> str:
        x, y, _ = self.blocked
        way = "ahead" if x > 0.7 else "behind" if x < -0.7 else "to the left" if y > 0.0 else "to the right"
        return f"the way {way} is blocked: the steps get nowhere"

    def reset(self) -> None:
        self.blocked, self._start, self._usual_pitch, self._held_for = STILL, None, None, 0.0
        self._intervals.clear()

    def update(self, estimate: Estimate, velocity: Velocity, follows_the_body: bool, force: float) -> None:
        """While walking. `velocity` is that of the running step, and `force` the drag's."""
        ahead = math.copysign(1.0, velocity.x) if velocity.x else 0.0
        self._held_for = self._held_for + estimate.dt if -ahead * force > _HELD else 0.0
        if self._held_for > _HELD_TIME:
            self.blocked = Velocity(ahead)
        softness = max(estimate.servos.softness, 1.0)
        self._slowest = _SLOWEST * softness
        if not self._measure(estimate, velocity) or (speed := math.hypot(velocity.x, velocity.y)) < self._slowest:
            return
        direction = Vector2(velocity.x, velocity.y) / speed
        least = _LEAST_SHARE * direction.x**2 + _LEAST_SIDEWAYS * direction.y**2
        least = (least if follows_the_body else _LEAST_BY_THE_CLOCK) / math.sqrt(softness)
        lean = fmean([abs(interval.lean) for interval in self._last(_STALL_TIME)])
        may_pass = speed <= _FAST and lean * abs(direction.x) > _TIPPED
        is_stalled = self._share_made(_STALL_TIME, direction) < least and not may_pass
        if is_stalled or self._share_made(_TIPPED_STALL_TIME, direction) < min(least, _LEAST_TIPPED):
            self.blocked = Velocity(direction.x, direction.y)

    def _measure(self, estimate: Estimate, velocity: Velocity) -> bool:
        """Adds this cycle to the running interval. True if that ends it."""
        (x, y, _, heading), pitch = estimate.odometry, estimate.tilt.pitch
        if self._start is None:
            self._start, self._asked, self._time = Vector2(x, y), ORIGIN, 0.0
        self._asked += Vector2(velocity.x, velocity.y).rotated(heading) * estimate.dt
        self._time += estimate.dt
        if self._time < _INTERVAL:
            return False
        usual = pitch if self._usual_pitch is None else self._usual_pitch
        self._usual_pitch = usual + (pitch - usual) * _INTERVAL / _USUAL_TIME
        made, self._start = Vector2(x, y) - self._start, None
        lean = pitch - self._usual_pitch
        self._intervals.append(_Interval(complex(self._asked), complex(made), velocity, lean, heading))
        return True

    def _last(self, seconds: float) -> list[_Interval]:
        return list(self._intervals)[-round(seconds / _INTERVAL) :]

    def _share_made(self, seconds: float, way: Vector2) -> float:
        """All of it, unless the steps kept to that way: a robot that reverses lags them by a stride."""
        intervals = self._last(seconds)
        if len(intervals) < round(seconds / _INTERVAL):
            return 1.0
        # In any direction, as a robot that drifts down a slope is not blocked.
        steps, made, velocities, _, headings = zip(*intervals)
        if (share := abs(sum(made)) / (abs(sum(steps)) or math.inf)) > _LEAST_SHARE:
            return float(share)
        asked = [v.x * way.x + v.y * way.y for v in velocities]
        is_one_way = all(along > _SAME_WAY * math.hypot(v.x, v.y) for along, v in zip(asked, velocities))
        is_steady = is_one_way and fmean(asked) >= max(self._slowest, 0.5 * max(asked))
        turned = max(sum(abs(v.yaw) for v in velocities) * _INTERVAL, abs(wrap_angle(headings[-1] - headings[0])))
        return float(share) if is_steady and turned < _TURNED_AWAY else 1.0
