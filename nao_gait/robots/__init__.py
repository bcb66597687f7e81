"""One small interface, with the simulator and the physical robots behind it."""

from __future__ import annotations

from pathlib import Path

from nao_gait.calibration.file import Calibration
from nao_gait.parameters import Parameters
from nao_gait.robots.calibration import CalibratedRobot
from nao_gait.robots.interface import Driver, Robot

__all__ = ["Driver", "Robot", "connect", "with_calibration"]


def connect(parameters: Parameters, driver: Driver | None = None, observe: bool = False) -> Robot:
    """The back end that `robot.backend` names. With `observe`, none of the robot's settings is changed.

    A physical robot connects in the background: until then `read` gives None, and `problem` says why.
    """
    path, backend = parameters.robot.calibration, parameters.robot.backend
    calibration = Calibration.load(Path(path)) if path else None
    robot: Robot
    if backend == "lola":  # each is imported on demand, as each has its own dependencies
        from nao_gait.robots.lola.client import LolaRobot

        robot = LolaRobot(parameters, observe)
    elif backend == "naoqi":
        from nao_gait.robots.naoqi.client import NaoqiRobot

        robot = NaoqiRobot(parameters, driver, observe)
    else:
        from nao_gait.robots.simulated import SimulatedRobot

        robot = SimulatedRobot(parameters)
    return CalibratedRobot(robot, calibration) if calibration else robot


def with_calibration(robot: Robot) -> Robot:
    """For a back end that was not made by `connect`."""
    path = robot.parameters.robot.calibration
    return CalibratedRobot(robot, Calibration.load(Path(path))) if path else robot
