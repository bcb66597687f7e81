"""Learns how the IMU is tilted in the torso, by comparing it with the legs on a level floor."""

from __future__ import annotations

import math

from nao_gait.estimation.attitude import tilt_of
from nao_gait.kinematics.spatial import IDENTITY, Rotation, Transform, Vector, add, from_euler
from nao_gait.numerics import Floats

_MAX_ERROR = math.radians(3.5)  # beyond this the floor slopes, or the feet are not flat on it
_MAX_SOLE_DISAGREEMENT = math.radians(4.0)
_WINDOWS = 10  # after these the mounting stays, so that a later slope is not taken for it


class Mounting:
    def __init__(self) -> None:
        self.tilt: Floats = (0.0, 0.0)  # of the IMU in the torso
        self.imu_to_torso: Rotation = IDENTITY
        self._windows = 0

    @property
    def known(self) -> bool:
        return self._windows > 0

    def observe_rest(self, mean_acceleration: Vector, soles_to_torso: list[Transform]) -> None:
        """Call only while both feet carry load."""
        normals = [sole.rotation[2::3] for sole in soles_to_torso]
        errors = [a - b for a, b in zip(tilt_of(mean_acceleration), tilt_of(add(*normals)))]
        if self._windows >= _WINDOWS or math.dist(*normals) > _MAX_SOLE_DISAGREEMENT:
            return
        if math.hypot(*errors) < _MAX_ERROR:
            self._windows += 1
            self.tilt = tuple(t + (e - t) / self._windows for t, e in zip(self.tilt, errors))
            self.imu_to_torso = from_euler(*self.tilt)
