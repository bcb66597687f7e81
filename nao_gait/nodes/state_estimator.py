"""The state_estimator node."""

from __future__ import annotations

from typing import Any

import nao_gait.msg as msg
from nao_gait.estimation.estimator import StateEstimator
from nao_gait.nodes.convert import fill, read
from nao_gait.nodes.odometry import OdometryPublisher
from nao_gait.nodes.stage import StageNode
from nao_gait.parameters import Parameters
from nao_gait.signals import Readings


class StateEstimatorNode(StageNode[StateEstimator]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("state_estimator", StateEstimator, parameters, **options)
        self._odometry = OdometryPublisher(self)
        self.link(msg.Sensors, "sensors", msg.State(), "state")

    def process(self, message: msg.Sensors) -> bool:
        readings = read(Readings, message.readings)
        self._estimate = self.stage.step(readings)
        self.output.readings = message.readings
        fill(self.output.estimate, self._estimate)
        return readings.stiff

    def report(self) -> None:
        self._odometry.publish(self.output.header.stamp, self._estimate, self.parameters.odometry)
