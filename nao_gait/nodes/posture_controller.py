"""The posture_controller node."""

from __future__ import annotations

from typing import Any

import nao_gait.msg as msg
from nao_gait.control.posture import PostureController
from nao_gait.nodes.convert import fill_trajectory, new_trajectory, read
from nao_gait.nodes.stage import StageNode
from nao_gait.parameters import Parameters
from nao_gait.signals import Estimate, Hold, Legs, Stride


class PostureControllerNode(StageNode[PostureController]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("posture_controller", PostureController, parameters, **options)
        self.link(msg.Solution, "leg_solution", new_trajectory(), "joint_trajectory")

    def process(self, message: msg.Solution) -> bool:
        estimate, stride = read(Estimate, message.estimate), read(Stride, message.stride)
        targets = self.stage.step(estimate, stride, read(Legs, message.legs), read(Hold, message.hold))
        fill_trajectory(self.output, targets)
        return any(targets.stiffnesses)
