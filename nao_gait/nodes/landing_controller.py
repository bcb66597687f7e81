"""The landing_controller node."""

from __future__ import annotations

from typing import Any

from nao_gait.control.landing import LandingController
from nao_gait.parameters import Parameters
from nao_gait.ros.base.packet import Packet
from nao_gait.ros.base.stage import StageNode
from nao_gait.signals import Estimate, Stride


class LandingControllerNode(StageNode[LandingController]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("landing_controller", LandingController, parameters, **options)
        self.link("gait_plan", "landing_plan")

    def process(self, cycle: Packet) -> Packet:
        planned = cycle.read(Stride)
        if (stride := self.stage.step(cycle.read(Estimate), planned)) != planned:
            cycle.write(stride)
        return cycle
