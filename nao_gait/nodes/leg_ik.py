"""The leg_ik node."""

from __future__ import annotations

from typing import Any

import nao_gait.msg as msg
from nao_gait.control.leg_ik import LegIk
from nao_gait.nodes.convert import fill, read
from nao_gait.nodes.stage import StageNode
from nao_gait.parameters import Parameters
from nao_gait.signals import Estimate, Stride


class LegIkNode(StageNode[LegIk]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("leg_ik", LegIk, parameters, **options)
        self.link(msg.Plan, "landing_plan", msg.Solution(), "leg_solution")

    def process(self, message: msg.Plan) -> bool:
        output = self.output
        output.estimate, output.stride, output.hold = message.estimate, message.stride, message.hold
        fill(output.legs, self.stage.step(read(Estimate, message.estimate), read(Stride, message.stride)))
        return bool(message.hold.stiffnesses.any())

    def report(self) -> None:
        if not self.output.legs.reachable:
            self.get_logger().warning("a sole is out of reach; using the nearest pose", throttle_duration_sec=5.0)
