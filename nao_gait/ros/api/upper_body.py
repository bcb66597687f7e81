"""The topics and the service under `upper_body/`, as ros2_control's trajectory controller has them."""

from __future__ import annotations

from importlib.util import find_spec
from typing import Any

from builtin_interfaces.msg import Time
from rclpy.node import Node
from sensor_msgs.msg import JointState
from std_srvs.srv import Trigger
from trajectory_msgs.msg import JointTrajectory

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.errors import UserError
from nao_gait.ros.api.upper_body_trajectory import start_trajectory
from nao_gait.ros.base.convert import to_nanoseconds

_QUEUE = 10  # messages; several programs may each move their own joints


class UpperBodyApi:
    def __init__(self, node: Node, supervisor: Supervisor) -> None:
        self._node, self._calls = node, supervisor.upper_body
        self._stamp = Time()
        node.create_subscription(JointTrajectory, "upper_body/joint_trajectory", self._on_trajectory, _QUEUE)
        node.create_subscription(JointState, "upper_body/stiffness", self._on_stiffness, _QUEUE)
        node.create_service(Trigger, "upper_body/release", self._on_release)
        self._action: Any = None
        if find_spec("control_msgs"):
            from nao_gait.ros.api.upper_body_action import UpperBodyAction

            self._action = UpperBodyAction(node, supervisor)
        else:
            node.get_logger().warning("there is no upper_body/follow_joint_trajectory, as control_msgs is missing")

    def report(self, stamp: Time) -> None:
        self._stamp = stamp
        if self._action:
            self._action.report(stamp)

    def _on_trajectory(self, trajectory: JointTrajectory) -> None:
        try:
            if trajectory.points:
                start_trajectory(self._calls, trajectory, to_nanoseconds(self._stamp))
            else:
                self._calls.halt(trajectory.joint_names or None)
        except UserError as error:
            self._refuse("joint_trajectory", str(error))

    def _on_stiffness(self, state: JointState) -> None:
        if len(state.name) != len(state.effort):
            self._refuse("stiffness", "each name needs its stiffness, from 0 to 1, in effort")
        elif not (answer := self._calls.set_stiffness(dict(zip(state.name, state.effort)))).accepted:
            self._refuse("stiffness", answer.reason)

    def _on_release(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        response.success, response.message = self._calls.release()
        return response

    def _refuse(self, topic: str, reason: str) -> None:
        self._node.get_logger().warning(f"refused upper_body/{topic}: {reason}", throttle_duration_sec=2.0)
