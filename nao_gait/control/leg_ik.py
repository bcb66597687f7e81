"""The inverse-kinematics stage."""

from __future__ import annotations

from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import LEGS, MAX_SPEED
from nao_gait.model.poses import STAND
from nao_gait.numerics import all_finite, approach
from nao_gait.parameters import Parameters
from nao_gait.signals import Estimate, Legs, Stride


class LegIk:
    """Exact on reachable strides. Into, through and out of unreachable ones it moves at joint speed."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._last: Legs | None = None

    def step(self, estimate: Estimate, stride: Stride) -> Legs:
        last = self._last
        poses = (stride.torso, stride.left_sole, stride.right_sole)
        if not all(map(all_finite, poses)):
            legs = (last or Legs(STAND[LEGS], 0.0, False))._replace(reachable=False)
        else:
            torso, left, right = map(Transform.from_pose, poses)
            legs = Legs(*solve_world(torso, left, right, min_bend=self.parameters.ik.min_knee_bend))
        if last and not (legs.reachable and last.reachable):
            paced = tuple(
                approach(old, new, speed * estimate.dt)
                for old, new, speed in zip(last.angles, legs.angles, MAX_SPEED[LEGS], strict=True)
            )
            legs = Legs(paced, legs.torso_yaw, legs.reachable and paced == legs.angles)
        self._last = legs
        return legs
