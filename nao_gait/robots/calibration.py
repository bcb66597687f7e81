"""A back end with a calibration applied."""

from __future__ import annotations

from collections.abc import Mapping

from nao_gait.calibration.correction import Correction
from nao_gait.calibration.file import Calibration
from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters
from nao_gait.robots.chest_light import Light
from nao_gait.robots.interface import Hardware, Lights, Robot
from nao_gait.signals import JointCommand, SensorFrame


class CalibratedRobot:
    """Corrects a back end's sensors and commands, so that all stages see a true robot."""

    def __init__(self, robot: Robot, calibration: Calibration) -> None:
        self._robot, self._hardware = robot, robot if isinstance(robot, Hardware) else None
        self._correction = Correction(calibration)

    @property
    def parameters(self) -> Parameters:
        return self._robot.parameters

    @parameters.setter
    def parameters(self, parameters: Parameters) -> None:
        self._robot.parameters = parameters

    @property
    def back_end(self) -> Robot:
        return self._robot

    @property
    def name(self) -> str:
        return self._robot.name

    @property
    def lock_step(self) -> bool:
        return self._robot.lock_step

    @property
    def problem(self) -> str:
        return self._robot.problem

    @property
    def true_pose(self) -> Floats:
        return self._robot.true_pose

    @property
    def link_figures(self) -> Mapping[str, object]:
        return self._hardware.link_figures if self._hardware else {}

    def show(self, light: Light) -> None:
        if self._hardware:
            self._hardware.show(light)

    def read(self) -> SensorFrame | None:
        frame = self._robot.read()
        return None if frame is None else self._correction.frame(frame)

    def write(self, command: JointCommand) -> None:
        self._robot.write(self._correction.command(command))

    def close(self) -> None:
        self._robot.close()


def back_end_of(robot: Robot) -> Robot:
    """Without its calibration, to ask what else it offers."""
    return robot.back_end if isinstance(robot, CalibratedRobot) else robot


def set_leds(robot: Robot, colours: Mapping[str, Floats]) -> None:
    """If it has any."""
    if isinstance(lights := back_end_of(robot), Lights):
        for name, colour in colours.items():
            lights.set_led(name, colour)
