"""The inverse-kinematics stage."""

from __future__ import annotations

from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform, from_euler
from nao_gait.model.joints import LEGS, MAX_SPEED
from nao_gait.model.poses import STAND
from nao_gait.numerics import all_finite, approach
from nao_gait.parameters import Parameters
from nao_gait.signals import Legs, Stride


class LegIk:
    """Exact on reachable strides. Into, through and out of unreachable ones it moves at joint speed."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._last: Legs | None = None
        self._asked: object = None

    def step(self, dt: float, stride: Stride) -> Legs:
        last = self._last
        torso, left, right = stride[:3]
        asked, self._asked = self._asked, (torso, left, right, self.parameters.ik)
        if last and last.reachable and asked == self._asked:  # as throughout a get-up
            return last
        if not all_finite(torso + left + right):
            legs = (last or Legs(STAND[LEGS], 0.0, False))._replace(reachable=False)
        else:
            legs = solve_world(
                Transform(torso[:3], from_euler(torso.roll, torso.pitch)),
                Transform(left[:3], from_euler(left.roll, left.pitch, left.yaw)),
                Transform(right[:3], from_euler(right.roll, right.pitch, right.yaw)),
                min_bend=self.parameters.ik.min_knee_bend,
            )
        if last and not (legs.reachable and last.reachable):
            paced = tuple(
                approach(old, new, speed * dt) for old, new, speed in zip(last.angles, legs.angles, MAX_SPEED[LEGS])
            )
            legs = Legs(paced, legs.torso_yaw, legs.reachable and paced == legs.angles)
        self._last = legs
        return legs
