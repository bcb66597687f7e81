"""Keeps the heading through a fall and a get-up, where yaw leaps as the torso passes the horizontal."""

from __future__ import annotations

import math

from nao_gait.kinematics.spatial import Vector, about_axis, compose, from_euler
from nao_gait.numerics import Floats, wrap_angle

_STILL = 0.05  # rad/s


class Tumble:
    """It integrates the whole attitude from the gyro alone, as the blows make the filter's tilt too rough for that."""

    def __init__(self, tilt: Floats) -> None:
        self._imu_to_start, self._yaw = from_euler(*tilt), 0.0

    def turn(self, dt: float, rates: Vector, tilt: Floats) -> float:
        """The change of the yaw that, together with this tilt, comes nearest to that attitude."""
        if speed := math.hypot(*rates):
            axis = tuple(rate / speed for rate in rates)
            self._imu_to_start = compose(self._imu_to_start, about_axis(axis, speed * dt))
        imu_to_level = from_euler(*tilt)
        level_to_imu = imu_to_level[0::3] + imu_to_level[1::3] + imu_to_level[2::3]
        xx, xy, _, yx, yy, *_ = compose(self._imu_to_start, level_to_imu)
        before, self._yaw = self._yaw, math.atan2(yx - xy, xx + yy)
        if speed < _STILL:  # or the gyro's drift would build up in a robot that lies there
            self._imu_to_start = from_euler(tilt[0], tilt[1], self._yaw)
        return wrap_angle(self._yaw - before)
