"""The posture_controller node."""

from __future__ import annotations

from typing import Any

from trajectory_msgs.msg import JointTrajectory

from nao_gait.control.posture import PostureController
from nao_gait.msg import Cycle
from nao_gait.nodes.convert import fill_trajectory, new_trajectory, read
from nao_gait.nodes.stage import StageNode
from nao_gait.parameters import Parameters
from nao_gait.signals import Estimate, Hold, Legs, Stride


class PostureControllerNode(StageNode[PostureController]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("posture_controller", PostureController, parameters, **options)
        self._trajectory = new_trajectory()
        self.link("leg_solution", "joint_trajectory", JointTrajectory)

    def process(self, cycle: Cycle) -> JointTrajectory:
        measured = tuple(cycle.joint_positions.tolist()) if self.parameters.swing.tracking else ()
        targets = self.stage.step(
            read(Estimate, cycle), read(Stride, cycle), read(Legs, cycle), read(Hold, cycle), measured
        )
        fill_trajectory(self._trajectory, targets)
        self._trajectory.header = cycle.header
        return self._trajectory
