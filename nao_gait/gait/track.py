"""The feet of a gait that is planned on the floor and timed by the clock."""

from __future__ import annotations

from nao_gait.coordinates import SolePose, TorsoPose
from nao_gait.gait.stance import Stance
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import approach
from nao_gait.planar import Pose
from nao_gait.signals import NO_FOOT, Estimate, Footstep, Stride

_LOAD_TRANSFER = 0.06  # s for the planned load to pass from foot to foot
_CARRYING = 0.6 * WEIGHT  # N


class Track:
    """Its frame is on the floor, between the ankles of the latest stand."""

    def __init__(self, stance: Stance) -> None:
        self.step: Footstep | None = None  # the running one
        self.missed_landings = 0
        self._stance = stance
        self._left_load, self._was_relieved = 0.5, True
        self.stand()

    def stand(self) -> None:
        self.step, self.missed_landings = None, 0
        self.soles = [Pose(0.0, outward * self._stance.width / 2.0) for outward in OUTWARD]  # the swing's target too

    def begin(self, step: Footstep) -> None:
        if self.step:
            self.missed_landings = max(self.missed_landings + (-1 if self._was_relieved else 2), 0)
        self.step, self._lifted_from, self._was_relieved = step, self.soles[step.side], False
        self.soles[step.side] = self.soles[1 - step.side].times(step.pose)

    def end(self) -> None:
        self.step = None

    def beside(self, side: int) -> Pose:
        """Between the ankles, if the other foot stood beside this one."""
        return self.soles[side].times(Pose(0.0, -OUTWARD[side] * self._stance.width / 2.0))

    def stride(
        self, estimate: Estimate, body: complex, rise: float, progress: float = 1.0, lift: float = 0.0
    ) -> Stride:
        """`body` is between the ankles in a stand. The swing foot has made this share of its way."""
        soles, heights, landing, left_load = list(self.soles), [0.0, 0.0], NO_FOOT, 0.5
        if step := self.step:
            soles[step.side], heights[step.side] = self._lifted_from.towards(soles[step.side], progress), lift
            landing, left_load = step.side if progress > 0.5 else 1 - step.side, float(step.side == RIGHT)
            self._was_relieved |= estimate.foot_loads[step.side] < _CARRYING
        self._left_load = approach(self._left_load, left_load, estimate.dt / _LOAD_TRANSFER)

        middle = soles[LEFT].towards(soles[RIGHT], 0.5)
        body, left = middle.local(body), middle.local(soles[LEFT].point)
        (ahead, _, height, roll, pitch), yaw = self._stance.torso(), soles[LEFT].yaw - middle.yaw
        return Stride(
            torso=TorsoPose(body.x + ahead, body.y, height + rise, roll, pitch),
            left_sole=SolePose(left.x, left.y, heights[LEFT], 0.0, 0.0, yaw),
            right_sole=SolePose(-left.x, -left.y, heights[RIGHT], 0.0, 0.0, -yaw),
            planned_loads=(self._left_load, 1.0 - self._left_load),
            landing_foot=landing,
        )
