"""Feels the floor's pitch with the soles, which finds a ramp within a step or two."""

from __future__ import annotations

import math

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import from_euler, rotate
from nao_gait.model.dimensions import FSR_POSITIONS
from nao_gait.model.joints import LEFT
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import GRAVITY, clamp, lag_share
from nao_gait.signals import Estimate, Readings

_TOE_CELLS, _HEEL_CELLS = FSR_POSITIONS[LEFT][0][0], FSR_POSITIONS[LEFT][2][0]  # m ahead of the ankle
_TOUCHING = 1.0 / 3.0  # of a sole's load on one end, from which that end surely is on the floor
_RECENT, _USUAL = 0.3, 3.0  # s over which the accelerometer is averaged
_DRIFT = 0.03  # rad from which the soles are believed less, and at twice that not at all
_BLOW = 8.0  # m/s²; more is far shorter than the sample that catches it


class SolePitch:
    """A loaded sole lies as the floor does, unless the robot tips over its edge, or the gyro has begun to drift."""

    def __init__(self) -> None:
        self._recent = self._usual = 0.0  # rad by which the estimated pitch exceeds the accelerometer's
        self._speed, self._cycles = 0.0, 0

    def error(self, readings: Readings, estimate: Estimate, believed: float) -> float:
        """By how much the floor falls ahead more than `believed`, in rad, as far as the soles can be trusted."""
        torso_to_level, error = from_euler(*estimate.tilt), 0.0
        drift = self._drift(rotate(torso_to_level, readings.acceleration)[0], estimate)
        for side, sole in enumerate(soles_to_torso_of(readings.joint_positions)):
            toes_down = rotate(torso_to_level, sole.rotation[2::3])[0] - believed
            on_toes = (estimate.centres_of_pressure[2 * side] - _HEEL_CELLS) / (_TOE_CELLS - _HEEL_CELLS)
            # The raised end of a tipping robot's sole carries nothing.
            touching = clamp((1.0 - on_toes if toes_down > 0.0 else on_toes) / _TOUCHING, 0.0, 1.0)
            trust = clamp(2.0 - math.copysign(1.0, toes_down) * drift / _DRIFT, 0.0, 1.0)
            error += toes_down * touching * trust * min(estimate.foot_loads[side] / WEIGHT, 1.0)
        return error

    def _drift(self, forward: float, estimate: Estimate) -> float:
        """What the accelerometer feels ahead in the level frame, but the legs do not, is gravity in a false tilt."""
        dt, speed = estimate.dt, estimate.com_velocity.x
        by_legs = (speed - self._speed) / dt if self._cycles else 0.0
        self._speed, self._cycles = speed, self._cycles + 1
        excess = (clamp(forward, -_BLOW, _BLOW) - by_legs) / GRAVITY
        self._recent += lag_share(dt, _RECENT) * (excess - self._recent)
        self._usual += max(lag_share(dt, _USUAL), 1.0 / self._cycles) * (excess - self._usual)
        return self._recent - self._usual
