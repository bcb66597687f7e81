"""What the caller of a trajectory keeps."""

from __future__ import annotations

from collections.abc import Sequence

from nao_gait.behaviour.upper_body.trajectory import Point
from nao_gait.gait.goals import Outcome


class Motion:
    def __init__(self, number: int, joints: Sequence[int], points: Sequence[Point], delay: float) -> None:
        self.number = number  # by which a recording knows it
        self.joints, self.points = joints, points
        self.time = -delay  # s since its start
        self.started = False
        self.outcome, self.reason = Outcome.ACTIVE, ""
        self.held_back = False  # whether it was aborted because the guard keeps a joint from its last target

    @property
    def done(self) -> bool:
        return self.outcome is not Outcome.ACTIVE

    @property
    def overtime(self) -> float:
        """Seconds since the last point was due; negative before."""
        return self.time - self.points[-1].time

    def end(self, outcome: Outcome, reason: str) -> None:
        if not self.done:
            self.outcome, self.reason = outcome, reason
