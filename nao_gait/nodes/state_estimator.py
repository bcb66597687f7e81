"""The state_estimator node."""

from __future__ import annotations

from typing import Any

from nao_gait.estimation.estimator import StateEstimator
from nao_gait.parameters import Parameters
from nao_gait.ros.api.odometry import OdometryPublisher
from nao_gait.ros.base.packet import Packet
from nao_gait.ros.base.stage import StageNode
from nao_gait.signals import Readings


class StateEstimatorNode(StageNode[StateEstimator]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("state_estimator", StateEstimator, parameters, **options)
        self._odometry = OdometryPublisher(self, self.parameters.robot.cycle)
        self._odometry.take_poses(self, self.stage)
        self.link("sensors", "state")

    def process(self, cycle: Packet) -> Packet:
        self._readings = cycle.read(Readings)
        self._estimate = self.stage.step(self._readings)
        cycle.write(self._estimate)
        return cycle

    def report(self) -> None:
        self.stage.learn()
        self._odometry.publish(self.stamp, self._estimate, self.parameters.odometry, self._readings)
