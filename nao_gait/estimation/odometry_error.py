"""How far off the odometry probably is. `benchmarks.trials.odometry_fit` measures the figures here."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nao_gait.numerics import Floats, wrap_angle
from nao_gait.signals import Array, Estimate

_INTERVAL = 0.25  # s between two updates of the covariance: about a step
_LONG_CYCLE = 0.016  # s, between LoLA's and NAOqi's
_LYING, _UPRIGHT = 0.35, 0.975  # cosines of the lean
_FALL = 0.2, 0.2, 0.08  # m, m and rad that a fall and its get-up lose: the rms in `benchmarks.trials.get_up`'s rounds
_STEP_LIFT = 0.003  # m by which one sole has to rise against the other in that time


class Drift(NamedTuple):
    """Standard deviations. The first five are a robot's steady flaws; the errors of the others add up at random."""

    forward_scale: float = 0.0  # m per m ahead
    sideways_scale: float = 0.0  # m per m aside
    veer: float = 0.0  # m aside per m ahead
    turn_scale: float = 0.0  # rad per rad
    turn_rate: float = 0.0  # rad per s of stepping
    stepping_position: float = 0.0  # m per √s of stepping
    stepping_heading: float = 0.0  # rad per √s of stepping
    turning_heading: float = 0.0  # rad per √rad
    first_position: float = 0.0  # m, from rising
    first_heading: float = 0.0  # rad, from the time before the gyro's bias is known


class Errors(NamedTuple):
    drift: Drift
    pose: Floats  # rms of height, roll and pitch, which do not grow
    standing_twist: Floats  # rms along and about x, y and z
    stepping_twist: Floats


_FLAWS = 5
# By the link, and by whether the heading comes from the gyro, whose scale is true.
# 0.0001 is the least that the fit gives.
# fmt: off
MEASURED = {
    ("lola", True): Errors(
        Drift(forward_scale=0.012, sideways_scale=0.0001, veer=0.0001, turn_scale=0.011, turn_rate=0.00062,
              stepping_position=0.0049, stepping_heading=0.0047, turning_heading=0.0027,
              first_position=0.0021, first_heading=0.0021),
        (0.00062, 0.0079, 0.0086), (0.012, 0.011, 0.0042, 0.033, 0.018, 0.059),
        (0.058, 0.17, 0.029, 0.35, 0.25, 0.31)),
    ("naoqi", True): Errors(
        Drift(forward_scale=0.026, sideways_scale=0.01, veer=0.026, turn_scale=0.027, turn_rate=0.00091,
              stepping_position=0.0042, stepping_heading=0.0083, turning_heading=0.024,
              first_position=0.0042, first_heading=0.0023),
        (0.00074, 0.0095, 0.011), (0.0099, 0.016, 0.0052, 0.048, 0.033, 0.048),
        (0.051, 0.17, 0.031, 0.32, 0.33, 0.38)),
    # Here the heading is soon so far off that the errors lie on an arc. A large forward_scale makes room for that.
    ("lola", False): Errors(
        Drift(forward_scale=0.096, sideways_scale=0.0001, veer=0.00023, turn_scale=0.00052, turn_rate=0.0069,
              stepping_position=0.005, stepping_heading=0.00043, turning_heading=0.12,
              first_position=0.0021, first_heading=0.0001),
        (0.00058, 0.0076, 0.0083), (0.014, 0.011, 0.0053, 0.028, 0.02, 0.05),
        (0.057, 0.17, 0.028, 0.35, 0.25, 0.32)),
    ("naoqi", False): Errors(
        Drift(forward_scale=0.48, sideways_scale=0.22, veer=0.031, turn_scale=0.19, turn_rate=0.018,
              stepping_position=0.0037, stepping_heading=0.0001, turning_heading=0.092,
              first_position=0.0028, first_heading=0.0001),
        (0.00085, 0.01, 0.011), (0.011, 0.016, 0.0032, 0.054, 0.022, 0.044),
        (0.052, 0.17, 0.031, 0.33, 0.35, 0.4)),
}
# fmt: on


@lru_cache(maxsize=4)
def measured_errors(cycle: float, heading_from_gyro: bool, gyro_scale_error: float = 0.0) -> Errors:
    """Those of the link whose cycle is the nearer: a longer one samples the gyro more coarsely."""
    errors = MEASURED["lola" if cycle < _LONG_CYCLE else "naoqi", heading_from_gyro]
    turn_scale = math.hypot(errors.drift.turn_scale, gyro_scale_error * heading_from_gyro)
    return errors._replace(drift=errors.drift._replace(turn_scale=turn_scale))


class PoseCovariance:
    """Of x, y and heading in odom. The flaws are further states, so a steady error grows linearly, not with a root."""

    def __init__(self) -> None:
        self.stepping = self._is_down = False
        self._state = np.zeros((3 + _FLAWS, 3 + _FLAWS))  # each flaw is counted in its standard deviations
        self._pose: Floats | None = None  # at the last update
        self._elapsed, self._lowest, self._highest = 0.0, math.inf, -math.inf

    @property
    def matrix(self) -> Array:
        return self._state[:3, :3]

    def update(self, estimate: Estimate, drift: Drift) -> bool:
        """For every cycle. Returns whether `matrix` and `stepping` are new."""
        if self._pose is None:
            self._pose = estimate.odometry
            first = drift.first_position, drift.first_position, drift.first_heading
            self._state = np.diag(np.square([*first, *[1.0] * _FLAWS]))
            return True
        upness = math.cos(estimate.tilt.roll) * math.cos(estimate.tilt.pitch)
        if upness < _LYING and not self._is_down:
            self._state[:3, :3] += np.diag(np.square(_FALL))
        self._is_down = upness < (_UPRIGHT if self._is_down else _LYING)
        lift = estimate.soles.left_z - estimate.soles.right_z
        self._lowest, self._highest = min(self._lowest, lift), max(self._highest, lift)
        self._elapsed += estimate.dt
        if self._elapsed < _INTERVAL:
            return False
        self.stepping = self._highest - self._lowest > _STEP_LIFT
        self._move(self._pose, estimate.odometry, self._elapsed if self.stepping else 0.0, drift)
        self._pose, self._elapsed, self._lowest, self._highest = estimate.odometry, 0.0, lift, lift
        return True

    def _move(self, start: Floats, end: Floats, stepping_time: float, drift: Drift) -> None:
        dx, dy, turn = end[0] - start[0], end[1] - start[1], wrap_angle(end[3] - start[3])
        c, s = math.cos(start[3] + turn / 2.0), math.sin(start[3] + turn / 2.0)
        ahead, aside = c * dx + s * dy, c * dy - s * dx
        forward, sideways, veer = drift.forward_scale * ahead, drift.sideways_scale * aside, drift.veer * ahead
        jacobian = np.eye(3 + _FLAWS)
        jacobian[:3, 2:] = (
            (-dy, c * forward, -s * sideways, -s * veer, 0.0, 0.0),  # a wrong heading turns the move
            (dx, s * forward, c * sideways, c * veer, 0.0, 0.0),
            (1.0, 0.0, 0.0, 0.0, drift.turn_scale * turn, drift.turn_rate * stepping_time),
        )
        self._state = state = jacobian @ self._state @ jacobian.T
        slip = drift.stepping_position**2 * stepping_time
        state[0, 0] += slip
        state[1, 1] += slip
        state[2, 2] += drift.stepping_heading**2 * stepping_time + drift.turning_heading**2 * abs(turn)
