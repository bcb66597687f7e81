"""The walker node: the robot and all stages in one, for a computer too slow for the chain."""

from __future__ import annotations

from typing import Any

from nao_gait.nodes.host import RobotHost, Spin
from nao_gait.parameters import Parameters
from nao_gait.robots import Robot
from nao_gait.ros.api.odometry import OdometryPublisher
from nao_gait.ros.api.supervisor_api import SupervisorApi
from nao_gait.signals import JointCommand, Readings, SensorFrame
from nao_gait.walker import Walker


class WalkerNode(RobotHost):
    def __init__(self, parameters: Parameters, robot: Robot | None, **options: Any) -> None:
        super().__init__("walker", parameters, robot, **options)
        self._walker = Walker(self.parameters)
        self.guard = self._walker.guard
        self._api = SupervisorApi(self, self._walker.supervisor, lambda: self.receiving)
        self._odometry = OdometryPublisher(self, self.parameters.robot.cycle)
        self._odometry.take_poses(self, self._walker.estimator)

    def retune(self) -> None:
        self._walker.parameters = self.robot.parameters = self.parameters

    def answer(self, frame: SensorFrame | None, problem: str, spin: Spin) -> tuple[Readings | None, JointCommand]:
        command = self._walker.step(frame, problem=problem)
        return self._walker.readings, command

    def cycle(self, spin: Spin) -> None:
        self._walker.readings = None  # a paused simulator brings none
        super().cycle(spin)
        if self._walker.readings and self._walker.estimate:
            self._odometry.publish(self.stamp, self._walker.estimate, self.parameters.odometry, self._walker.readings)
            self._api.report(self.stamp, self.latency)

    def destroy_node(self) -> None:
        self._api.close()
        super().destroy_node()
