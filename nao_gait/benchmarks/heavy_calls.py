"""The longest calls that the nodes allow, for the benchmark of their deadlines."""

from __future__ import annotations

import math
from typing import Any

from rcl_interfaces.srv import DescribeParameters
from rclpy.serialization import serialize_message
from std_srvs.srv import Trigger
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from nao_gait.behaviour.upper_body.trajectory import NAMES
from nao_gait.benchmarks.harness import NodeHarness
from nao_gait.errors import UserError
from nao_gait.model.joints import INDEX
from nao_gait.model.poses import STAND
from nao_gait.parameters import SPECS
from nao_gait.ros.base.convert import fill_stamp
from nao_gait.ros.base.graph import groups_of
from nao_gait.signals import Velocity

_POINTS, _INTERVAL = 2000, 0.02  # and s between them
_PATIENCE = 30.0  # s


def longest_trajectory() -> JointTrajectory:
    """Of all joints of the upper body, with their speeds. The head looks from side to side, and the others stay."""
    trajectory = JointTrajectory(joint_names=list(NAMES))
    for number in range(1, _POINTS + 1):
        time, point = number * _INTERVAL, JointTrajectoryPoint()
        point.positions = [0.5 * math.sin(time) if name == "HeadYaw" else STAND[INDEX[name]] for name in NAMES]
        point.velocities = [0.5 * math.cos(time) * (name == "HeadYaw") for name in NAMES]
        fill_stamp(point.time_from_start, round(1e9 * time))
        trajectory.points.append(point)
    return trajectory


class HeavyCalls:
    """That trajectory, a save, and what rqt asks when it opens a node."""

    def __init__(self, user: NodeHarness, supervisor_node: str) -> None:
        self._user, node = user, user.client.node
        self._trajectory = serialize_message(longest_trajectory())
        self._publisher = node.create_publisher(JointTrajectory, "upper_body/joint_trajectory", 1)
        names = [name for name in SPECS if name.partition(".")[0] in groups_of(supervisor_node)]
        self._asked: list[tuple[Any, Any]] = [
            (node.create_client(Trigger, "save_parameters"), Trigger.Request()),
            (
                node.create_client(DescribeParameters, f"{supervisor_node}/describe_parameters"),
                DescribeParameters.Request(names=names),
            ),
        ]

    def make(self, request: Velocity) -> None:
        """Each once, while the robot walks. Raises UserError."""
        self._publisher.publish(self._trajectory)
        for client, asked in self._asked:
            answer = client.call_async(asked)
            if not (self._user.drive(_PATIENCE, request, answer.done) and getattr(answer.result(), "success", True)):
                raise UserError(f"{client.srv_name} has failed: {answer.result()}")
