"""The guard's own small tilt filter, as it has to outlive the stages."""

from __future__ import annotations

import math

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import Vector
from nao_gait.numerics import GRAVITY, Floats, clamp

_STIFF_TIME, _LIMP_TIME = 1.0, 0.1  # s in which the accelerometer corrects the gyro
_BIAS_TIME = 4.0  # times that, in which what it keeps correcting is taken for the gyro's bias
_LEG_TIME = 0.1  # s in which the legs correct it, if a sensor has failed
_FLOOR_TIME = 1.0  # s
_MOUNTING = 0.04  # rad
_UPRIGHT = 0.85  # cosine


class Vertical:
    """A complementary filter (Mahony and others, 2008)."""

    def __init__(self, up: Vector = ()) -> None:
        self.up = up  # in the torso's frame; empty before the first frame
        self.bias: Vector = (0.0, 0.0, 0.0)
        self._floor_x = self._floor_y = 0.0  # of the vertical less the soles' normal

    @property
    def slope(self) -> Floats:
        """The floor's roll and pitch, unless an ill-mounted IMU could account for them."""
        share = clamp(math.hypot(self._floor_x, self._floor_y) / _MOUNTING - 1.0, 0.0, 1.0)
        return share * self._floor_y, -share * self._floor_x

    def update(
        self, dt: float, gyro: Vector, acceleration: Vector, joints: Floats, stiff: bool, failed: bool = False
    ) -> None:
        """If the IMU has `failed`, the legs tell the tilt, on the floor as it was known."""
        felt = acceleration[0] / GRAVITY, acceleration[1] / GRAVITY, acceleration[2] / GRAVITY
        (x, y, z), time = self.up or felt, _STIFF_TIME if stiff else _LIMP_TIME
        if joints:
            (_, left), (_, right) = soles_to_torso_of(joints)
            normal_x, normal_y = (left[2] + right[2]) / 2.0, (left[5] + right[5]) / 2.0
            if failed:
                felt, time = (normal_x + self._floor_x, normal_y + self._floor_y, (left[8] + right[8]) / 2.0), _LEG_TIME
            else:
                is_on_soles, share = (
                    z > _UPRIGHT < min(left[8], right[8]),
                    min(dt / (_FLOOR_TIME if stiff else time), 1.0),
                )
                self._floor_x += share * (is_on_soles * (x - normal_x) - self._floor_x)
                self._floor_y += share * (is_on_soles * (y - normal_y) - self._floor_y)
        (p, q, r), (u, v, w), share = self.bias, felt, min(dt / time, 1.0)
        a, b, c = (gyro[0] - p) * dt, (gyro[1] - q) * dt, (gyro[2] - r) * dt
        if not failed and z > _UPRIGHT:
            learning = share / (_BIAS_TIME * time) * (1.0 if stiff else 0.2)
            self.bias = p + learning * (y * w - z * v), q + learning * (z * u - x * w), r
        x, y, z = x + y * c - z * b, y + z * a - x * c, z + x * b - y * a
        x, y, z = x + share * (u - x), y + share * (v - y), z + share * (w - z)
        size = math.hypot(x, y, z) or 1.0
        self.up = x / size, y / size, z / size
