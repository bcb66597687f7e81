"""Learns from the legs the false pitch that the IMU shows in a walk.

The IMU is sampled in step with the commands, so it reads the servos' ripple as a steady force, of up to 1.5° on
a robot with stiff servos. The legs do not share that error, but they take the floor to be level.
"""

from __future__ import annotations

from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.numerics import Floats

_TIME = 2.0  # s on one foot
_SWINGING = 0.2  # of the other foot's load
_LIKELY = 0.04  # rad; a larger gap is ever more likely a slope, and twice this surely is


class WalkingBias:
    def __init__(self) -> None:
        self._gap = 0.0  # rad by which the IMU's pitch exceeds the legs', on average

    def clear(self) -> None:
        self._gap = 0.0

    def update(self, dt: float, pitch: float, soles_to_torso: list[Transform], loads: Floats) -> float:
        """Returns the part of the gap that the legs dispute, in rad."""
        side = LEFT if loads[LEFT] > loads[RIGHT] else RIGHT
        if loads[1 - side] < _SWINGING * loads[side]:
            self._gap += (pitch + soles_to_torso[side].rotation[2] - self._gap) * dt / _TIME
        gap = self._gap
        if -_LIKELY < gap < _LIKELY:
            return gap
        return gap * max(2.0 * _LIKELY / abs(gap) - 1.0, 0.0)
