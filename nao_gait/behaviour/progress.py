"""Notices a robot that steps but gets nowhere, as at a kerb, a wall or a table's edge."""

from __future__ import annotations

import math
from collections import deque

from nao_gait.numerics import Floats
from nao_gait.signals import STILL, Estimate, Readings, Velocity
from nao_gait.vectors import ORIGIN, Vector2

_SLOWEST = 0.035  # m/s; below it the way made is lost in the sway
_WINDOW, _LEANING_WINDOW = 1.7, 0.6  # s
_UNDER_WAY = 1.3  # s; a robot that sets off leans back too
# Of the way that the steps should have made. A gait that goes by the clock loses much of it to worn gears.
_LEAST_SHARE, _LEAST_BY_THE_CLOCK = 0.42, 0.15
_LEAST_SIDEWAYS = 0.27  # side steps make less of their way, most of all uphill
_LEANING = 0.11  # rad of pitch against the direction of travel, as when the chest is held back and the feet go on
_LEAST_LEANING = 0.35  # as _LEAST_SHARE, for the short window
_STRAIGHT = 0.5  # rad/s; in a sharper turn, a stumble leans the robot as far
_BLOCK = 0.1  # s


class Progress:
    def __init__(self) -> None:
        self.blocked = STILL  # the direction in which it is, once found
        self._blocks: deque[tuple[Vector2, Vector2]] = deque(maxlen=round(_WINDOW / _BLOCK))  # asked and made
        self._asked, self._time = ORIGIN, 0.0
        self._start: Vector2 | None = None
        self._usual_pitch: float | None = None
        self._straight_for = 0.0
        self._joints: Floats = ()

    @property
    def reason(self) -> str:
        x, y, _ = self.blocked
        way = "ahead" if x > 0.7 else "behind" if x < -0.7 else "to the left" if y > 0.0 else "to the right"
        return f"the way {way} is blocked: the steps get nowhere"

    def reset(self) -> None:
        self.blocked, self._start, self._usual_pitch = STILL, None, None
        self._blocks.clear()

    def update(self, readings: Readings, estimate: Estimate, velocity: Velocity, reactive: bool) -> None:
        """While walking. `velocity` is that of the running step."""
        before, self._joints = self._joints, readings.joint_positions
        if before == self._joints:  # legs that seem not to move tell nothing of the way
            return
        x, y, _, heading = estimate.odometry
        if self._start is None:
            self._start, self._asked, self._time = Vector2(x, y), ORIGIN, 0.0
        self._asked += Vector2(velocity.x, velocity.y).rotated(heading) * estimate.dt
        self._time += estimate.dt
        self._straight_for = self._straight_for + estimate.dt if abs(velocity.yaw) < _STRAIGHT else 0.0
        if self._time < _BLOCK:
            return
        self._blocks.append((self._asked, Vector2(x, y) - self._start))
        self._start = None
        pitch = estimate.tilt[1]
        usual = pitch if self._usual_pitch is None else self._usual_pitch
        self._usual_pitch = usual + (pitch - usual) * _BLOCK / 3.0
        if (speed := math.hypot(velocity.x, velocity.y)) < _SLOWEST:
            return
        direction = Vector2(velocity.x, velocity.y) / speed
        least = _LEAST_SHARE * direction.x**2 + _LEAST_SIDEWAYS * direction.y**2 if reactive else _LEAST_BY_THE_CLOCK
        way = direction.rotated(heading)
        # Only a fast walk forward or backward topples within the long window. Roll is no sign, as each step rocks.
        held_back = (pitch - usual) * direction.x < -_LEANING and self._straight_for > _LEANING_WINDOW
        under_way = len(self._blocks) * _BLOCK > _UNDER_WAY
        if self._stalled(_WINDOW, way, least) or (
            held_back and under_way and self._stalled(_LEANING_WINDOW, way, min(least, _LEAST_LEANING))
        ):
            self.blocked = Velocity(direction.x, direction.y)

    def _stalled(self, window: float, direction: Vector2, least: float) -> bool:
        """Only a steady request counts: a robot that reverses lags its steps by a stride."""
        blocks = list(self._blocks)[-(count := round(window / _BLOCK)) :]
        asked = [way.in_frame(direction).x for way, _ in blocks]
        if len(blocks) < count or min(asked) < max(_SLOWEST * _BLOCK, 0.6 * max(asked)):
            return False
        return sum(made.in_frame(direction).x for _, made in blocks) < least * sum(asked)
