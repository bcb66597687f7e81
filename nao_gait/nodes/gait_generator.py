"""The gait_generator node, which also holds the supervisor."""

from __future__ import annotations

from typing import Any

from nao_gait.msg import Cycle
from nao_gait.nodes.convert import fill, read
from nao_gait.nodes.front_desk import FrontDesk
from nao_gait.nodes.markers import Markers
from nao_gait.nodes.saver import Saver
from nao_gait.nodes.stage import StageNode
from nao_gait.parameters import Parameters
from nao_gait.safety.supervisor import Supervisor
from nao_gait.signals import Estimate, Readings


class GaitGeneratorNode(StageNode[Supervisor]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("gait_generator", Supervisor, parameters, **options)
        self._desk = FrontDesk(self, self.stage, lambda: self.receiving)
        self._markers = Markers(self, self.stage)
        self._saver = Saver(self)
        self.link("state", "gait_plan")

    def process(self, cycle: Cycle) -> Cycle:
        stride, hold = self.stage.step(read(Readings, cycle), read(Estimate, cycle))
        fill(cycle, stride)
        fill(cycle, hold)
        return cycle

    def report(self) -> None:
        self._desk.report(self.output.header.stamp)
        self._markers.report(self.output.header.stamp)
