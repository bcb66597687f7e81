"""Trials on a robot that has first been through `calibrate --walk`."""

from __future__ import annotations

from contextlib import closing
from tempfile import TemporaryDirectory

from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.identification.calibration_run import CalibrationRun
from nao_gait.parameters import Parameters, files
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.sim.trials import SquareTrial, square_trial


def calibration_of(parameters: Parameters) -> Calibration:
    """Of the simulated robot that they name, from its own sensors."""
    with TemporaryDirectory() as falls:
        p = parameters.updated({"sim.speed": 100.0, "sim.view": False, "record.file": "", "record.fall_folder": falls})
        with closing(CalibrationRun(SimulatedRobot(p), p, Calibration())) as run:
            run.rest()
            run.walk()
            return run.result()[0]


def calibrated_square(parameters: Parameters, seed: int) -> SquareTrial:
    """A calibration walk that ends early counts as a fall."""
    try:
        calibration = calibration_of(parameters.updated({"sim.seed": seed}))
    except UserError:
        return square_trial(parameters, seed)._replace(fell=True)
    return square_trial(parameters.updated(files.CALIBRATED), seed, calibration)
