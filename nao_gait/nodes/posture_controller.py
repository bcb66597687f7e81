"""The posture_controller node."""

from __future__ import annotations

from typing import Any

from trajectory_msgs.msg import JointTrajectory

from nao_gait.control.posture import PostureController
from nao_gait.findings import tilt_is_from_the_legs
from nao_gait.parameters import Parameters
from nao_gait.ros.base.convert import fill_stamp, fill_trajectory, new_trajectory
from nao_gait.ros.base.packet import Packet
from nao_gait.ros.base.stage import StageNode
from nao_gait.signals import Estimate, Hold, Legs, Overlay, Readings, Stride, Targets


class PostureControllerNode(StageNode[PostureController]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("posture_controller", PostureController, parameters, **options)
        self._trajectory = new_trajectory()
        self.link("leg_solution", "joint_trajectory", JointTrajectory)

    def process(self, cycle: Packet) -> JointTrajectory:
        return self.trajectory(cycle.stamp, self.targets(cycle))

    def targets(self, cycle: Packet) -> Targets:
        readings, hold, overlay = cycle.read(Readings), cycle.read(Hold), cycle.read(Overlay)
        estimate, stride, legs = cycle.read(Estimate), cycle.read(Stride), cycle.read(Legs)
        measured, imu_failed = readings.joint_positions, tilt_is_from_the_legs(readings, estimate)
        return self.stage.step(estimate, stride, legs, hold, measured, overlay, imu_failed)

    def trajectory(self, stamp: int, targets: Targets) -> JointTrajectory:
        fill_trajectory(self._trajectory, targets)
        fill_stamp(self._trajectory.header.stamp, stamp)
        return self._trajectory
