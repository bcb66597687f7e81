"""Walks that end by themselves: to a pose, along footsteps, or after some time. They work with every generator."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from nao_gait.gait.generator import Cadence, Generator, Request
from nao_gait.gait.limits import limit_speed
from nao_gait.gait.stance import Stance
from nao_gait.planar import Pose
from nao_gait.signals import STILL, Footstep, Velocity


class Outcome(str, Enum):
    ACTIVE = "active"
    SUCCEEDED = "succeeded"
    CANCELLED = "cancelled"
    ABORTED = "aborted"  # by another goal, a velocity request, or the supervisor
    REFUSED = "refused"


class Ending(str, Enum):
    """How a walk or another motion has ended. Each is equal to its text."""

    ACTIVE = "active"  # not yet
    ARRIVED = "arrived"
    BLOCKED = "blocked"
    FELL = "fell"
    CANCELLED = "cancelled"  # also by a stop, a rest or a newer request
    REFUSED = "refused"
    FAILED = "failed"  # for any other reason, such as a fault, heat or being picked up

    def __str__(self) -> str:
        return self.value


_USUAL_ENDINGS = {
    Outcome.SUCCEEDED: Ending.ARRIVED,
    Outcome.CANCELLED: Ending.CANCELLED,
    Outcome.REFUSED: Ending.REFUSED,
}


class Situation(NamedTuple):
    """The robot in the odom frame, and its gait."""

    dt: float
    torso: Pose
    soles: Sequence[Pose]
    generator: Generator
    cadence: Cadence
    stance: Stance
    speed_share: float = 1.0


class Goal:
    """What the caller keeps. It is updated in each cycle."""

    def __init__(self) -> None:
        self.outcome, self.reason, self.ending = Outcome.ACTIVE, "", Ending.ACTIVE

    @property
    def done(self) -> bool:
        return self.outcome is not Outcome.ACTIVE

    def cancel(self) -> None:
        """The robot then brakes and closes its feet."""
        self.end(Outcome.CANCELLED, "cancelled")

    def end(self, outcome: Outcome, reason: str, ending: Ending = Ending.FAILED) -> None:
        """`ending` tells how it was aborted."""
        if not self.done:
            self.outcome, self.reason, self.ending = outcome, reason, _USUAL_ENDINGS.get(outcome, ending)

    def request(self, situation: Situation) -> Request:
        raise NotImplementedError


class FootstepGoal(Goal):
    """Comes to a stand, takes the steps as given, and closes the feet."""

    def __init__(self, footsteps: Sequence[Footstep], refused_index: int = -1) -> None:
        super().__init__()
        self.refused_index = refused_index  # -1 unless one step is the reason for a refusal
        self.waiting = deque(footsteps)
        self._count, self._started = len(footsteps), False

    @property
    def steps_begun(self) -> int:
        return self._count - len(self.waiting)

    def request(self, situation: Situation) -> Request:
        self._started |= situation.generator.standing
        if situation.generator.standing and not self.waiting:
            self.end(Outcome.SUCCEEDED, "took all steps")
        return self.waiting if self._started else STILL


class VelocityGoal(Goal):
    """Keeps to a velocity for some seconds, and then comes to a stand."""

    def __init__(self, velocity: Velocity, seconds: float) -> None:
        super().__init__()
        self.seconds_walked, self._velocity, self._seconds = 0.0, velocity, seconds

    def request(self, situation: Situation) -> Request:
        if self.seconds_walked < self._seconds:
            self.seconds_walked += situation.dt
            return limit_speed(self._velocity, situation.cadence.limits, situation.speed_share)
        if situation.generator.standing:
            self.end(Outcome.SUCCEEDED, "walked for that long")
        return STILL
