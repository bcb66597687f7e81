"""Walks that end by themselves: to a pose, or along footsteps. They work with every generator."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from nao_gait.gait.generator import Cadence, Generator, Request
from nao_gait.gait.stance import Stance
from nao_gait.planar import Pose
from nao_gait.signals import STILL, Footstep


class Outcome(str, Enum):
    ACTIVE = "active"
    SUCCEEDED = "succeeded"
    CANCELLED = "cancelled"
    ABORTED = "aborted"  # by another goal, a velocity request, or the supervisor
    REFUSED = "refused"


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
        self.outcome, self.reason = Outcome.ACTIVE, ""

    @property
    def done(self) -> bool:
        return self.outcome is not Outcome.ACTIVE

    def cancel(self) -> None:
        """The robot then brakes and closes its feet."""
        self.end(Outcome.CANCELLED, "cancelled")

    def end(self, outcome: Outcome, reason: str) -> None:
        if not self.done:
            self.outcome, self.reason = outcome, reason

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
