"""Trials on a robot that has first been through `calibrate --walk`."""

from __future__ import annotations

from contextlib import closing

from nao_gait.calibration.file import Calibration
from nao_gait.identification.calibration_run import CalibrationRun
from nao_gait.parameters import Parameters, files
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.sim.trials import SquareTrial, square_trial


def calibration_of(parameters: Parameters) -> Calibration:
    """Of the simulated robot that they name, from its own sensors."""
    parameters = parameters.updated({"sim.speed": 100.0, "sim.view": False, "record.file": ""})
    with closing(CalibrationRun(SimulatedRobot(parameters), parameters, Calibration())) as run:
        run.rest()
        run.walk()
        return run.result()[0]


def calibrated_square(parameters: Parameters, seed: int) -> SquareTrial:
    calibration = calibration_of(parameters.updated({"sim.seed": seed}))
    return square_trial(parameters.updated(files.CALIBRATED), seed, calibration)
