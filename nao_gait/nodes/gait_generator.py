"""The gait_generator node, which also holds the supervisor."""

from __future__ import annotations

from typing import Any

from nao_gait.nodes.cockpit import Cockpit
from nao_gait.nodes.packet import Packet
from nao_gait.nodes.stage import StageNode
from nao_gait.parameters import Parameters
from nao_gait.safety.supervisor import Supervisor
from nao_gait.signals import Estimate, Readings


class GaitGeneratorNode(StageNode[Supervisor]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("gait_generator", Supervisor, parameters, **options)
        self._cockpit = Cockpit(self, self.stage, lambda: self.receiving)
        self.link("state", "gait_plan")

    def process(self, cycle: Packet) -> Packet:
        self._latency = cycle.latency
        stride, hold = self.stage.step(cycle.read(Readings), cycle.read(Estimate))
        cycle.write(stride)
        cycle.write(hold)
        return cycle

    def report(self) -> None:
        self._cockpit.report(self.stamp, self._latency)

    def destroy_node(self) -> None:
        self.catch_up()
        self._cockpit.close()
        super().destroy_node()
