"""The topics and the service under `upper_body/`, as ros2_control's trajectory controller has them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

from builtin_interfaces.msg import Time
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import JointState
from std_srvs.srv import Trigger
from trajectory_msgs.msg import JointTrajectory

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.errors import UserError
from nao_gait.ros.api.upper_body_trajectory import prepared
from nao_gait.ros.base.convert import to_nanoseconds
from nao_gait.ros.base.errands import Errands
from nao_gait.signals import Answer

_QUEUE = 10  # messages; several programs may each move their own joints
_SHORT, _LARGEST = 1000, 1_100_000  # bytes; the second holds the most points of all joints, with every field
_Order = Callable[[], object]


def _message(data: bytes, kind: type) -> Any:
    if len(data) > _LARGEST:
        raise UserError(f"it has {len(data)} bytes, and may have {_LARGEST}; send it in parts")
    return deserialize_message(data, kind)


class UpperBodyApi:
    def __init__(self, node: Node, supervisor: Supervisor, errands: Errands | None = None) -> None:
        self._errands = errands = errands or Errands(node, in_real_time=False)
        self._node, self._calls = node, supervisor.upper_body
        self._stamp = Time()
        node.create_subscription(JointTrajectory, "upper_body/joint_trajectory", self._on_trajectory, _QUEUE, raw=True)
        node.create_subscription(JointState, "upper_body/stiffness", self._on_stiffness, _QUEUE, raw=True)
        node.create_service(Trigger, "upper_body/release", self._on_release, callback_group=ReentrantCallbackGroup())
        self._action: Any = None
        if find_spec("control_msgs"):
            from nao_gait.ros.api.upper_body_action import UpperBodyAction

            self._action = UpperBodyAction(node, supervisor, errands)
        else:
            node.get_logger().warning("there is no upper_body/follow_joint_trajectory, as control_msgs is missing")

    def report(self, stamp: Time) -> None:
        self._stamp = stamp
        if self._action:
            self._action.report(stamp)

    def _on_trajectory(self, data: bytes) -> None:
        work = partial(self._read_trajectory, data)
        self._errands.run(work, partial(self._obey, "joint_trajectory"), len(data) < _SHORT)

    def _on_stiffness(self, data: bytes) -> None:
        self._errands.run(partial(self._read_stiffness, data), partial(self._obey, "stiffness"), len(data) < _SHORT)

    def _read_trajectory(self, data: bytes) -> _Order:
        trajectory = _message(data, JointTrajectory)
        if not trajectory.points:
            return partial(self._calls.halt, trajectory.joint_names or None)
        ready = prepared(trajectory, to_nanoseconds(self._stamp))
        return lambda: ready.begin(self._calls, to_nanoseconds(self._stamp))

    def _read_stiffness(self, data: bytes) -> _Order:
        state = _message(data, JointState)
        if len(state.name) != len(state.effort):
            raise UserError("each name needs its stiffness, from 0 to 1, in effort")
        return partial(self._calls.set_stiffness, dict(zip(state.name, state.effort)))

    def _obey(self, topic: str, order: Callable[[], _Order]) -> None:
        try:
            if isinstance(answer := order()(), Answer) and not answer.accepted:
                self._refuse(topic, answer.reason)
        except UserError as error:
            self._refuse(topic, str(error))

    async def _on_release(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        try:  # in its turn, after the trajectories that were sent before it
            answer = await self._errands.result(bool, lambda _: self._calls.release(), is_short=True)
        except UserError as error:
            answer = Answer(False, str(error))
        response.success, response.message = answer
        return response

    def _refuse(self, topic: str, reason: str) -> None:
        self._node.get_logger().warning(f"refused upper_body/{topic}: {reason}", throttle_duration_sec=2.0)
