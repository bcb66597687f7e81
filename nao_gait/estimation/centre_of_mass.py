"""Kalman filter for the centre of mass and the ZMP (Liu 2015, 7.2), in the level frame.

Points and vectors on the floor are complex numbers, so one filter serves both axes.
"""

from __future__ import annotations

import math
from cmath import rect
from functools import lru_cache

import numpy as np
from scipy.linalg import solve_discrete_are

from nao_gait.kinematics.spatial import Rotation, Transform, Vector, rotate
from nao_gait.model.links import COM_HEIGHT
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.parameters.estimation import Estimator
from nao_gait.signals import Array

OMEGA = math.sqrt(GRAVITY / COM_HEIGHT)  # 1/s
_ZMP_SPEED = 3.0  # m/s: the thesis's input, which nobody measures, and so is noise
_ZMP_NOISE = 0.02  # m; the cells do not reach the sole's edge
_ACCELERATION_NOISE = 3.0  # m/s²; the IMU is not at the centre of mass
_POSITION_NOISE = 0.0005  # m
_MIN_LOAD = 5.0  # N


def pendulum_model(dt: float, omega: float = OMEGA) -> tuple[Array, Array]:
    """A and C of one axis (7.3). The state is position, velocity and ZMP; C gives position, ZMP and acceleration."""
    w2 = omega * omega
    return np.array([[1, dt, 0], [w2 * dt, 1, -w2 * dt], [0, 0, 1.0]]), np.array([[1, 0, 0], [0, 0, 1], [w2, 0, -w2]])


@lru_cache(maxsize=128)
def _gains(milliseconds: int, push_noise: float) -> Floats:
    """The steady-state Kalman gain, row by row."""
    dt = milliseconds / 1000.0
    a, c = pendulum_model(dt)
    process = np.diag([0.0, push_noise * dt, _ZMP_SPEED * dt]) ** 2
    noise = np.diag([_POSITION_NOISE, _ZMP_NOISE, _ACCELERATION_NOISE]) ** 2
    covariance = solve_discrete_are(a.T, c.T, process, noise)
    return tuple((covariance @ c.T @ np.linalg.inv(c @ covariance @ c.T + noise)).ravel().tolist())


def kalman_gains(dt: float, p: Estimator) -> Floats:
    """Finding them for a new `dt` takes longer than a whole cycle's other work."""
    return _gains(round(dt * 1000.0) or 1, p.push_noise)


def centre_from_soles(left_in_torso: Vector, right_in_torso: Vector) -> Vector:
    """The centre of mass in the torso's frame: a fit to the sum over all links, good to 4 mm in a walk."""
    (lx, ly, lz), (rx, ry, rz) = left_in_torso, right_in_torso
    x, z = lx + rx, lz + rz
    return 0.0473 + 0.1053 * x + 0.0675 * z, 0.1178 * (ly + ry), 0.0242 + 0.0154 * x + 0.1205 * z


class CentreOfMassFilter:
    """Its origin moves along below the centre of mass as the kinematics find it."""

    def __init__(self) -> None:
        self.soles: Floats = (0.0,) * 6  # left and right: x, y, z from the centre of mass
        self.velocity = self.zmp = self.capture_point = 0j
        self._position = 0j
        self._in_torso: complex | None = None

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
    ) -> None:
        """`acceleration` is in the level frame. `move` is the torso's shift and turn since the last cycle."""
        left, right = soles_to_torso[0].position, soles_to_torso[1].position
        cx, cy, cz = rotate(torso_to_level, centre_from_soles(left, right))
        (lx, ly, lz), (rx, ry, rz) = rotate(torso_to_level, left), rotate(torso_to_level, right)
        self.soles = lx - cx, ly - cy, lz - cz, rx - cx, ry - cy, rz - cz

        centre, back, x, v, zmp = complex(cx, cy), rect(1.0, -move[1]), self._position, self.velocity, self.zmp
        shift = (move[0] - (centre if self._in_torso is None else self._in_torso)) * back + centre
        self._in_torso = centre
        x, v, zmp = (x + dt * v) * back - shift, (v + dt * OMEGA * OMEGA * (x - zmp)) * back, zmp * back - shift

        zmp_error, total = 0j, loads[0] + loads[1]
        if total > _MIN_LOAD:  # the soles' own yaw moves their centres of pressure too little to matter
            on_left, on_right = complex(lx + centres[0], ly + centres[1]), complex(rx + centres[2], ry + centres[3])
            zmp_error = (loads[0] * on_left + loads[1] * on_right) / total - centre - zmp
        force_error = complex(acceleration[0], acceleration[1]) - OMEGA * OMEGA * (x - zmp)
        a, b, c, d, e, f, g, h, i = kalman_gains(dt, p)
        self._position = position = x - a * x + b * zmp_error + c * force_error
        self.velocity = v - d * x + e * zmp_error + f * force_error
        self.zmp = zmp - g * x + h * zmp_error + i * force_error
        self.capture_point = position + self.velocity / OMEGA


def predicted(capture_point: float, lowest_zmp: float, highest_zmp: float, time: float) -> float:
    """The capture point after `time`, if the ZMP does its best within these bounds (7.13)."""
    zmp = lowest_zmp if capture_point < lowest_zmp else highest_zmp if capture_point > highest_zmp else capture_point
    return zmp + (capture_point - zmp) * math.exp(OMEGA * time)
