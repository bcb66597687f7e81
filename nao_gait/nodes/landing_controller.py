"""The landing_controller node."""

from __future__ import annotations

from typing import Any

import nao_gait.msg as msg
from nao_gait.control.landing import LandingController
from nao_gait.nodes.convert import fill, read
from nao_gait.nodes.stage import StageNode
from nao_gait.parameters import Parameters
from nao_gait.signals import Estimate, Stride


class LandingControllerNode(StageNode[LandingController]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("landing_controller", LandingController, parameters, **options)
        self.link(msg.Plan, "gait_plan", msg.Plan(), "landing_plan")

    def process(self, message: msg.Plan) -> bool:
        self.output = message
        fill(message.stride, self.stage.step(read(Estimate, message.estimate), read(Stride, message.stride)))
        return bool(message.hold.stiffnesses.any())
