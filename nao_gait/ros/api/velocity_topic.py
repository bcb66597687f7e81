"""The topic `cmd_vel`. Whenever it is ignored, the log says why, and what to do."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.node import Node
from rclpy.qos import ReliabilityPolicy

from nao_gait.behaviour.requests import NEGLIGIBLE, PAUSE
from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.ros.base.convert import to_velocity
from nao_gait.signals import STILL, Mode

_REMINDER = 10.0  # s before the same cause is logged again
_FOLLOWING = (Mode.STANDING, Mode.WALKING, Mode.STOPPING)


def how_to_wake(node: Node) -> str:
    namespace = node.get_namespace().rstrip("/")
    option = f" --namespace {namespace[1:]}" if namespace else ""
    return f"run `nao-gait wake{option}` or `ros2 service call {namespace}/wake std_srvs/srv/Trigger`"


class VelocityTopic:
    def __init__(self, node: Node, supervisor: Supervisor, on_request: Callable[[], None]) -> None:
        self._node, self._supervisor, self._on_request = node, supervisor, on_request
        self._logged: dict[str, float] = {}  # when, by cause
        self._stamped = supervisor.parameters.supervisor.stamped_cmd_vel
        if self._stamped:
            listener = node.create_subscription(TwistStamped, "cmd_vel", lambda m: self._on_twist(m.twist), 1)
        else:
            listener = node.create_subscription(Twist, "cmd_vel", self._on_twist, 1)
        self._topic, self._type = listener.topic_name, f"geometry_msgs/msg/{listener.msg_type.__name__}"

    def check_publishers(self) -> None:
        """Nothing arrives from one that does not match, and not every executor tells of it. So we ask the graph."""
        for publisher in self._node.get_publishers_info_by_topic(self._topic):
            sender = f"{publisher.node_namespace.rstrip('/')}/{publisher.node_name}"
            if publisher.topic_type != self._type:
                cure = f"publish {self._type}"
                if publisher.topic_type in ("geometry_msgs/msg/Twist", "geometry_msgs/msg/TwistStamped"):
                    cure += f", or start the nodes with supervisor.stamped_cmd_vel set to {not self._stamped}".lower()
                self._ignored("type", f"{sender} publishes it as {publisher.topic_type!r}; {cure}")
            elif publisher.qos_profile.reliability == ReliabilityPolicy.BEST_EFFORT:  # any other policy matches ours
                self._ignored("QoS", f"{sender} publishes it with best-effort QoS; make that publisher reliable")

    def _on_twist(self, twist: Twist) -> None:
        if not self._supervisor.request(velocity := to_velocity(twist)):
            self._node.get_logger().warning("dropped a cmd_vel that is not finite", throttle_duration_sec=5.0)
        elif math.hypot(*velocity) > NEGLIGIBLE:
            self._check_mode()
        elif math.hypot(twist.linear.z, twist.angular.x, twist.angular.y) > NEGLIGIBLE:
            self._ignored("fields", "it has only linear.z, angular.x or angular.y; use linear.x, linear.y or angular.z")
        self._on_request()

    def _check_mode(self) -> None:
        mode, reason, requested, _ = self._supervisor.status
        if mode not in _FOLLOWING:
            self._ignored(mode.value, f"the robot is {mode.value} ({reason}); {self._cure(mode)}")
        elif requested == STILL:
            pause = max(PAUSE, self._supervisor.parameters.supervisor.command_timeout)
            self._ignored("stopped", f"the robot was stopped ({reason}); send zero once, or nothing for {pause:g} s")

    def _cure(self, mode: Mode) -> str:
        if mode in (Mode.LIMP, Mode.RESTING, Mode.STIFF):
            return how_to_wake(self._node)
        if mode in (Mode.FALLING, Mode.FALLEN):
            return f"call get_up, or put it on its feet and {how_to_wake(self._node)}"
        if mode in (Mode.CROUCHING, Mode.SITTING):
            return "go to the posture stand first"
        if mode is Mode.GETTING_UP:
            return "once it stands, it will follow a fresh request"
        return "put it down" if mode is Mode.LIFTED else "it will follow once it stands"

    def _ignored(self, cause: str, text: str) -> None:
        if (now := time.monotonic()) - self._logged.get(cause, -math.inf) > _REMINDER:
            self._logged[cause] = now
            self._node.get_logger().warning(f"cmd_vel is ignored, as {text}")
