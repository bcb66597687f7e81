"""A recording or a bag as a log of raw sensors."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any

import numpy as np

from nao_gait.calibration.file import Calibration
from nao_gait.errors import FileError
from nao_gait.identification.log import Log, LogWriter
from nao_gait.kinematics.spatial import from_euler
from nao_gait.recording.entry import CYCLE, EVENT, FORMAT
from nao_gait.recording.reader import Recording, seconds, signal_of
from nao_gait.signals import Readings


def uncalibrated(log: Log, calibration: Calibration) -> Log:
    imu_to_torso = np.reshape(from_euler(*calibration.imu_mounting), (3, 3))
    gyro = log.gyro @ imu_to_torso * calibration.gyro_scale
    gyro[:, 2] *= log.gyro[:, 2] != 0.0
    return replace(
        log,
        gyro=gyro,
        acceleration=log.acceleration @ imu_to_torso,
        cells=log.cells / calibration.fsr_gains + calibration.fsr_zeros,
        joint_offsets=np.array(calibration.joint_offsets),
    )


def read_log(recording: Recording, calibration: Calibration | None = None) -> tuple[Log, list[str]]:
    """The log, and remarks for the user. `calibration` takes the place of the one that the robot ran with."""
    writer, remarks, recorded = LogWriter(), [], None
    values: dict[str, Any] = {}
    try:
        for kind, message in recording.messages():
            if kind == EVENT and message.kind in ("start", "parameters"):
                values |= json.loads(message.arguments)
            elif kind == EVENT and message.kind == "calibration":
                recorded = Calibration().updated(json.loads(message.arguments))
            elif kind == CYCLE:
                waits = values.get("robot.backend") == "sim" or values.get("lola.variant", "robot") != "robot"
                readings = signal_of(Readings, message)
                writer.add(seconds(message), readings, 0.0 if waits else message.latency)
        if values.get("format", FORMAT) > FORMAT:
            raise FileError(f"its format is {values['format']}, but this nao_gait reads {FORMAT}; upgrade it")
        log = writer.log()
    except (ValueError, TypeError, AttributeError) as error:
        raise FileError(f"{recording.path}: {str(error).removeprefix(f'{recording.path}: ')}") from None
    if recording.is_cut:
        remarks.append("The file is cut off or damaged. The part before that was used.")
    if calibration and values.get("robot.calibration") == "":
        remarks.append("The robot ran without a calibration file, so the one that was given is not used.")
        calibration = None
    if calibration := calibration or recorded:
        return uncalibrated(log, calibration), remarks
    if values.get("robot.calibration"):
        remarks.append(
            f"The robot ran with the calibration {values['robot.calibration']}, which the recording does not hold, so"
            " the sensors' values are what that left over. Name the file with --calibration to get the raw ones."
        )
    return log, remarks
