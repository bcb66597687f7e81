"""What a real NAO's sensors make of the truth."""

from __future__ import annotations

import numpy as np

from nao_gait.model.dimensions import ENCODER_STEP, FSR_POSITIONS
from nao_gait.model.joints import SIDES
from nao_gait.numerics import GRAVITY, clamp
from nao_gait.signals import Array, SensorFrame
from nao_gait.sim.build import Build

# Noise, step and range, as measured on a V6.
GYRO = (0.003, 0.000266, 8.7)  # rad/s
ACCELEROMETER = (0.02, 0.00958, 19.5)  # m/s²
CELL_NOISE, CELL_ZERO, CELL_RANGE = 0.08, 0.11, 49.0  # N


class Sensors:
    def __init__(self, build: Build) -> None:
        self._rng = np.random.default_rng([build.seed, 1])
        self._gyro_bias, self._cell_gains = np.array(build.gyro_bias), np.array(build.fsr_gains).reshape(2, 4)
        self._gyro, self._acceleration = self._gyro_bias, np.array([0.0, 0.0, GRAVITY])
        self._gyro_scale, self._frames = np.array(build.gyro_scale), 0

    def read(self, time: float, truth: Array, joint_positions: Array) -> SensorFrame:
        """`truth` is the model's sensor data: gyro, accelerometer, then each sole's force and torque."""
        if self._frames % 2 or not self._frames:  # gyro and accelerometer take turns
            self._gyro = self._convert(self._gyro_scale * truth[:3] + self._gyro_bias, *GYRO)
        if not self._frames % 2:
            self._acceleration = self._convert(truth[3:6], *ACCELEROMETER)
        self._frames += 1
        cells = self._cell_gains * [_cell_forces(side, truth[6 + 6 * side : 12 + 6 * side]) for side in SIDES]
        return SensorFrame(
            time=time,
            gyro=self._gyro.copy(),
            acceleration=self._acceleration.copy(),
            foot_forces=(cells + self._rng.normal(CELL_ZERO, CELL_NOISE, (2, 4))).clip(0.0, CELL_RANGE),
            joint_positions=np.rint(joint_positions / ENCODER_STEP) * ENCODER_STEP,
        )

    def _convert(self, value: Array, noise: float, step: float, limit: float) -> Array:
        return (np.rint((value + self._rng.normal(0.0, noise, 3)) / step) * step).clip(-limit, limit)


def _cell_forces(side: int, wrench: Array) -> list[float]:
    """The load, shared out by its centre of pressure. A centre outside the cells reads as on their edge."""
    _, _, force, torque_x, torque_y, _ = (-wrench).tolist()  # MuJoCo gives the ankle's push on the sole
    if force < 1e-3:
        return [0.0] * 4
    front_left, front_right, rear_left, rear_right = FSR_POSITIONS[side]
    front = clamp((-torque_y / force - rear_left[0]) / (front_left[0] - rear_left[0]), 0.0, 1.0)
    cells = []
    for share, left, right in ((front, front_left, front_right), (1.0 - front, rear_left, rear_right)):
        leftward = clamp((torque_x / force - right[1]) / (left[1] - right[1]), 0.0, 1.0)
        cells += [force * share * leftward, force * share * (1.0 - leftward)]
    return cells
