"""The gait_generator node, which also holds the supervisor."""

from __future__ import annotations

from typing import Any

import nao_gait.msg as msg
from nao_gait.nodes.convert import fill, read
from nao_gait.nodes.front_desk import FrontDesk
from nao_gait.nodes.stage import StageNode
from nao_gait.parameters import Parameters
from nao_gait.safety.supervisor import Supervisor
from nao_gait.signals import Estimate, Readings


class GaitGeneratorNode(StageNode[Supervisor]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("gait_generator", Supervisor, parameters, **options)
        self._desk = FrontDesk(self, self.stage)
        self.link(msg.State, "state", msg.Plan(), "gait_plan")

    def process(self, message: msg.State) -> bool:
        readings = read(Readings, message.readings)
        stride, hold = self.stage.step(readings, read(Estimate, message.estimate))
        self.output.estimate = message.estimate
        fill(self.output.stride, stride)
        fill(self.output.hold, hold)
        return readings.stiff

    def report(self) -> None:
        self._desk.report(self.output.header.stamp)
