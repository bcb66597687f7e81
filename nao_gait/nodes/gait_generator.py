"""The gait_generator node, which also holds the supervisor."""

from __future__ import annotations

from typing import Any

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.parameters import Parameters
from nao_gait.ros.api.supervisor_api import SupervisorApi
from nao_gait.ros.base.packet import Packet
from nao_gait.ros.base.stage import StageNode
from nao_gait.signals import Estimate, Readings


class GaitGeneratorNode(StageNode[Supervisor]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("gait_generator", Supervisor, parameters, **options)
        self._api = SupervisorApi(self, self.stage, lambda: self.receiving)
        self.link("state", "gait_plan")

    def process(self, cycle: Packet) -> Packet:
        self._latency = cycle.latency
        stride, hold = self.stage.step(cycle.read(Readings), cycle.read(Estimate))
        cycle.write(stride)
        cycle.write(hold)
        cycle.write(self.stage.overlay)
        return cycle

    def report(self) -> None:
        self._api.report(self.stamp, self._latency)

    def destroy_node(self) -> None:
        self.catch_up()
        self._api.close()
        super().destroy_node()
