"""Kalman filter for the centre of mass and the ZMP (Liu 2015, 7.2), in the level frame.

The x axis and the y axis are two filters with the same gains.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_discrete_are

from nao_gait.kinematics.spatial import Rotation, Transform, Vector, add, rotate
from nao_gait.kinematics.upper_body import NO_SHIFT
from nao_gait.model.links import COM_HEIGHT
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.parameters.estimation import Estimator
from nao_gait.signals import Array
from nao_gait.vectors import ORIGIN, Vector2

OMEGA = math.sqrt(GRAVITY / COM_HEIGHT)  # 1/s
_ZMP_SPEED = 3.0  # m/s: the thesis's input, which nobody measures, and so is noise
_MIN_LOAD = 5.0  # N


def pendulum_model(dt: float, omega: float = OMEGA) -> tuple[Array, Array]:
    """A and C of one axis (7.3). The state is position, velocity and ZMP; C gives position, ZMP and acceleration."""
    w2 = omega * omega
    return np.array([[1, dt, 0], [w2 * dt, 1, -w2 * dt], [0, 0, 1.0]]), np.array([[1, 0, 0], [0, 0, 1], [w2, 0, -w2]])


class _Gain(NamedTuple):
    """One row of the Kalman gain: how much each measurement's error corrects one part of the state."""

    position: float
    zmp: float
    acceleration: float

    def corrected(self, value: float, position_error: float, zmp_error: float, acceleration_error: float) -> float:
        return value + self.position * position_error + self.zmp * zmp_error + self.acceleration * acceleration_error


@lru_cache(maxsize=128)
def _steady_gains(milliseconds: int, push_noise: float, *noises: float) -> list[_Gain]:
    """The rows for position, velocity and ZMP, given the noises of position, ZMP and acceleration."""
    dt = milliseconds / 1000.0
    a, c = pendulum_model(dt)
    process = np.diag([0.0, push_noise * dt, _ZMP_SPEED * dt]) ** 2
    noise = np.diag(noises) ** 2
    covariance = solve_discrete_are(a.T, c.T, process, noise)
    return [_Gain(*row) for row in (covariance @ c.T @ np.linalg.inv(c @ covariance @ c.T + noise)).tolist()]


def _gains(dt: float, p: Estimator) -> list[_Gain]:
    noises = p.com_position_noise, p.zmp_noise, p.com_acceleration_noise
    return _steady_gains(round(dt * 1000.0) or 1, p.push_noise, *noises)


def kalman_gains(dt: float, p: Estimator) -> Floats:
    """Row by row. Finding them for a new `dt` takes longer than a whole cycle's other work."""
    return tuple(gain for row in _gains(dt, p) for gain in row)


def centre_from_soles(left_in_torso: Vector, right_in_torso: Vector) -> Vector:
    """The centre of mass in the torso's frame: a fit to the sum over all links, good to 4 mm in a walk."""
    (lx, ly, lz), (rx, ry, rz) = left_in_torso, right_in_torso
    x, z = lx + rx, lz + rz
    return 0.0473 + 0.1053 * x + 0.0675 * z, 0.1178 * (ly + ry), 0.0242 + 0.0154 * x + 0.1205 * z


class _Axis:
    """The state along one axis."""

    def __init__(self) -> None:
        self.position = self.velocity = self.zmp = 0.0

    def predict(self, dt: float) -> None:
        """Equation 7.3."""
        position, velocity = self.position, self.velocity
        self.position, self.velocity = position + dt * velocity, velocity + dt * OMEGA * OMEGA * (position - self.zmp)

    def correct(self, origin: float, measured_zmp: float | None, acceleration: float, gains: list[_Gain]) -> None:
        """And move the origin to where the kinematics measure the centre of mass, so that it is measured at zero."""
        position, zmp = self.position - origin, self.zmp - origin
        zmp_error = 0.0 if measured_zmp is None else measured_zmp - zmp
        errors = -position, zmp_error, acceleration - OMEGA * OMEGA * (position - zmp)
        for_position, for_velocity, for_zmp = gains
        self.position = for_position.corrected(position, *errors)
        self.velocity = for_velocity.corrected(self.velocity, *errors)
        self.zmp = for_zmp.corrected(zmp, *errors)


def _turn(x: _Axis, y: _Axis, angle: float) -> None:
    c, s = math.cos(angle), math.sin(angle)
    x.position, y.position = c * x.position - s * y.position, s * x.position + c * y.position
    x.velocity, y.velocity = c * x.velocity - s * y.velocity, s * x.velocity + c * y.velocity
    x.zmp, y.zmp = c * x.zmp - s * y.zmp, s * x.zmp + c * y.zmp


class CentreOfMassFilter:
    """Its origin moves along below the centre of mass as the kinematics find it."""

    def __init__(self) -> None:
        self.soles: Floats = (0.0,) * 6  # left and right: x, y, z from the centre of mass
        self.velocity = self.zmp = self.capture_point = ORIGIN
        self._axes = _Axis(), _Axis()
        self._in_torso: Vector2 | None = None

    def skip(self) -> None:
        """The next update finds no move."""
        self._in_torso = None

    def update(
        self,
        dt: float,
        torso_to_level: Rotation,
        soles_to_torso: list[Transform],
        loads: Floats,
        centres: Floats,
        acceleration: Vector,
        move: tuple[complex, float],
        p: Estimator,
        shift: Vector = NO_SHIFT,
    ) -> None:
        """`acceleration` is in the level frame. `move` is the torso's shift and turn since the last cycle.

        `shift` is what the head and arms add to the centre of mass, in the torso's frame.
        """
        left, right = soles_to_torso[0].position, soles_to_torso[1].position
        cx, cy, cz = rotate(torso_to_level, add(centre_from_soles(left, right), shift))
        (lx, ly, lz), (rx, ry, rz) = rotate(torso_to_level, left), rotate(torso_to_level, right)
        self.soles = lx - cx, ly - cy, lz - cz, rx - cx, ry - cy, rz - cz

        # The level frame has moved and turned with the torso, so the predicted state is carried over into the new one.
        (torso_shift, turn), centre = move, Vector2(cx, cy)
        origin = (Vector2(torso_shift) - (centre if self._in_torso is None else self._in_torso)).rotated(-turn) + centre
        self._in_torso = centre
        x, y = self._axes
        x.predict(dt)
        y.predict(dt)
        _turn(x, y, -turn)

        measured_x = measured_y = None
        if (total := loads[0] + loads[1]) > _MIN_LOAD:  # the soles' own yaw moves their centres of pressure very little
            measured_x = (loads[0] * (lx + centres[0]) + loads[1] * (rx + centres[2])) / total - cx
            measured_y = (loads[0] * (ly + centres[1]) + loads[1] * (ry + centres[3])) / total - cy
        gains = _gains(dt, p)
        x.correct(origin.x, measured_x, acceleration[0], gains)
        y.correct(origin.y, measured_y, acceleration[1], gains)
        self.velocity, self.zmp = Vector2(x.velocity, y.velocity), Vector2(x.zmp, y.zmp)
        self.capture_point = Vector2(x.position + x.velocity / OMEGA, y.position + y.velocity / OMEGA)


def predicted(capture_point: float, lowest_zmp: float, highest_zmp: float, time: float) -> float:
    """The capture point after `time`, if the ZMP does its best within these bounds (7.13)."""
    zmp = lowest_zmp if capture_point < lowest_zmp else highest_zmp if capture_point > highest_zmp else capture_point
    return zmp + (capture_point - zmp) * math.exp(OMEGA * time)
