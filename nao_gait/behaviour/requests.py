"""The request in force: a velocity, or a goal. A velocity that is not zero ends a goal, as a driver takes over."""

from __future__ import annotations

import math

from nao_gait.gait.goals import Ending, Goal, Outcome
from nao_gait.signals import STILL, Velocity

PAUSE = 3.0  # s of silence that lift a block; `ros2 topic pub` sends once a second
_ONWARD = 0.5  # cosine of the angle to a barred direction
NEGLIGIBLE = 1e-4  # m/s or rad/s; planners leave such crumbs when they mean zero


def is_onward(velocity: Velocity, direction: Velocity) -> bool:
    """`direction` has the length one. A turn on the spot leads nowhere."""
    return velocity.x * direction.x + velocity.y * direction.y > _ONWARD * math.hypot(velocity.x, velocity.y)


class Requests:
    def __init__(self) -> None:
        self.goal: Goal | None = None
        self.latest = STILL
        self._age = math.inf
        self._blocked = self._wants_motion = False
        self._barred = STILL  # the one direction that a block holds for; or all, if it is zero

    @property
    def current(self) -> Velocity:
        return STILL if self._blocked else self.latest

    @property
    def any(self) -> bool:
        return self.goal is not None or self.current != STILL

    def pursue(self, goal: Goal) -> None:
        self.drop_goal("replaced by another goal", Ending.CANCELLED)
        self.goal, self.latest = goal, STILL

    def drop_goal(self, reason: str, ending: Ending = Ending.FAILED) -> None:
        if self.goal:
            self.goal.end(Outcome.ABORTED, reason, ending)
            self.goal = None

    def offer(self, velocity: Velocity) -> bool:
        """Take a new request. One that is not finite is dropped, and False returned."""
        try:
            x, y, yaw = map(float, velocity)
        except (TypeError, ValueError, OverflowError):
            return False
        if not (math.isfinite(x) and math.isfinite(y) and math.isfinite(yaw)):
            return False
        self.latest = Velocity(x, y, yaw) if math.hypot(x, y, yaw) > NEGLIGIBLE else STILL
        self._age = 0.0
        self._wants_motion = self.latest != STILL  # this outlives the request, as a slow sender will ask again
        self._blocked &= self._wants_motion
        if self._barred != STILL and self._blocked:
            self._blocked = is_onward(self.latest, self._barred)
        if self.goal and self.current != STILL:
            self.drop_goal("a velocity request took over", Ending.CANCELLED)
        return True

    def block(self, direction: Velocity = STILL) -> None:
        """Ignore the sender until it asks for zero or falls silent; else its next message would undo a stop.

        With a `direction`, of length one, a request that does not lead that way lifts the block too.
        """
        self._blocked, self._barred = self._wants_motion, direction

    def stop(self, reason: str, direction: Velocity = STILL, ending: Ending = Ending.FAILED) -> None:
        """End the goal, and `block` the sender."""
        self.block(direction)
        self.drop_goal(reason, ending)

    def advance(self, dt: float, timeout: float) -> None:
        if self.goal and self.goal.done:
            self.goal = None
        if self._age >= timeout:
            self.latest = STILL
        if self._age >= max(timeout, PAUSE):
            self._blocked = self._wants_motion = False
        self._age += dt
