"""Applies a calibration to a robot's frames and commands."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nao_gait.calibration.file import Calibration
from nao_gait.kinematics.spatial import from_euler
from nao_gait.safety.guard import within_ranges
from nao_gait.signals import JointCommand, SensorFrame


class Correction:
    def __init__(self, calibration: Calibration) -> None:
        self._imu_to_torso = np.reshape(from_euler(*calibration.imu_mounting), (3, 3))
        self._gyro_to_torso = self._imu_to_torso / calibration.gyro_scale
        self._gains, self._zeros = np.array(calibration.fsr_gains), np.array(calibration.fsr_zeros)
        self._offsets = np.array(calibration.joint_offsets)

    def frame(self, raw: SensorFrame) -> SensorFrame:
        with np.errstate(all="ignore"):  # the gate deals with values that are not finite
            raw_gyro = np.asarray(raw.gyro)
            gyro = self._gyro_to_torso @ raw_gyro
            gyro[2] *= raw_gyro[2] != 0.0  # a V4's missing axis has to stay exactly zero
            return replace(
                raw,
                gyro=gyro,
                acceleration=self._imu_to_torso @ np.asarray(raw.acceleration),
                foot_forces=(self._gains * (np.ravel(raw.foot_forces) - self._zeros)).clip(0.0).reshape(2, 4),
                joint_positions=np.asarray(raw.joint_positions) - self._offsets,
            )

    def command(self, wanted: JointCommand) -> JointCommand:
        positions = within_ranges(tuple((wanted.positions + self._offsets).tolist()), tuple(wanted.positions.tolist()))
        return JointCommand(np.array(positions), wanted.stiffnesses)
