"""Dead reckoning from the legs, and from the yaw gyro where there is one."""

from __future__ import annotations

import math

from nao_gait.kinematics.spatial import Rotation, Transform, compose, rotate
from nao_gait.model.joints import SIDES
from nao_gait.numerics import Floats, blend, lag_share, wrap_angle
from nao_gait.parameters.estimation import Odometry

_MIN_LOAD = 4.0  # N on both feet; with less, neither is planted
_VELOCITY_TIME = 0.25  # s, applied twice, which takes out the sway of the steps


class LegOdometry:
    """The point where a sole presses stays put, even when the foot rolls over its edge."""

    def __init__(self) -> None:
        self.pose: Floats = (0.0, 0.0, 0.0, 0.0)  # x, y, height, heading
        self.velocity: Floats = (0.0, 0.0, 0.0)
        self._rough_velocity: Floats = (0.0, 0.0, 0.0)
        self._loads: Floats = (math.inf, math.inf)
        self._soles_to_level: list[Transform] = []

    def update(
        self,
        dt: float,
        torso_to_level: Rotation,
        soles_to_torso: list[Transform],
        loads: Floats,
        centres: Floats,
        gyro_turn: float | None,
        p: Odometry,
    ) -> None:
        """The level frame sits in the torso and has its heading but not its tilt."""
        soles = [
            Transform(rotate(torso_to_level, sole.position), compose(torso_to_level, sole.rotation))
            for sole in soles_to_torso
        ]
        before, self._soles_to_level = self._soles_to_level or soles, soles
        x, y, height, heading = self.pose
        # A foot counts only if loaded at both ends of the cycle, and by the square: one that brushes slides.
        loads, self._loads = tuple(map(min, loads, self._loads)), loads
        total = loads[0] ** 2 + loads[1] ** 2
        weights = [load * load / total for load in loads] if total > _MIN_LOAD**2 else []
        if gyro_turn is None:
            gyro_turn = sum(w * wrap_angle(_yaw(before[i]) - _yaw(soles[i])) for i, w in enumerate(weights))
        turn = gyro_turn * p.turn_scale
        ahead = aside = 0.0
        if weights:
            c, s, height = math.cos(turn), math.sin(turn), 0.0
            for side in SIDES:
                contact_in_sole = (centres[2 * side], centres[2 * side + 1], 0.0)
                old, new = before[side].apply(contact_in_sole), soles[side].apply(contact_in_sole)
                ahead += weights[side] * (old[0] - c * new[0] + s * new[1]) * p.forward_scale
                aside += weights[side] * (old[1] - s * new[0] - c * new[1]) * p.sideways_scale
                height -= weights[side] * new[2]
        c, s = math.cos(heading), math.sin(heading)
        self.pose = (x + c * ahead - s * aside, y + s * ahead + c * aside, height, wrap_angle(heading + turn))
        share = lag_share(dt, _VELOCITY_TIME)
        self._rough_velocity = blend(self._rough_velocity, (ahead / dt, aside / dt, turn / dt), share)
        self.velocity = blend(self.velocity, self._rough_velocity, share)


def _yaw(sole: Transform) -> float:
    return math.atan2(sole.rotation[3], sole.rotation[0])
