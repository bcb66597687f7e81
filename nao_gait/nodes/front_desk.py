"""The supervisor's face to users: `cmd_vel`, the services and `status`."""

from __future__ import annotations

from collections.abc import Callable

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Twist, TwistStamped
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_srvs.srv import Trigger

import nao_gait.msg as msg
from nao_gait.nodes.convert import fill_twist, to_velocity
from nao_gait.nodes.diagnostics import Diagnostics
from nao_gait.safety.supervisor import Supervisor
from nao_gait.signals import Answer, Mode, Status

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
_HEARTBEAT = 20  # cycles between status messages when nothing changes


class FrontDesk:
    def __init__(self, node: Node, supervisor: Supervisor, receiving: Callable[[], bool]) -> None:
        self._node, self._supervisor, self._receiving = node, supervisor, receiving
        self._diagnostics = Diagnostics(node, "supervisor")
        self._message = msg.Status()
        self._told: Status | None = None
        self._quiet_cycles = 0
        self._publisher = node.create_publisher(msg.Status, "status", LATCHED)
        if supervisor.parameters.supervisor.stamped_cmd_vel:
            node.create_subscription(TwistStamped, "cmd_vel", lambda stamped: self._on_twist(stamped.twist), 1)
        else:
            node.create_subscription(Twist, "cmd_vel", self._on_twist, 1)
        for name, action in (("wake", self._wake), ("rest", supervisor.rest), ("stop", supervisor.stop)):
            self._serve(name, action)
        self._tell()

    def report(self, stamp: Time) -> None:
        self._message.header.stamp = stamp
        self._quiet_cycles += 1
        self._tell()
        if self._diagnostics.due:
            mode, reason, _, applied = self._supervisor.status
            text = f"{mode.value}: {reason}"
            error, warning = mode in (Mode.FALLING, Mode.FALLEN), mode is Mode.LIFTED or self._supervisor.slowed_by
            self._diagnostics.publish(text if error else "", text if warning else "", text, applied._asdict())

    def _tell(self) -> None:
        status, told = self._supervisor.status, self._told
        if status == told and self._quiet_cycles < _HEARTBEAT:
            return
        if not told or (status.mode, status.reason) != (told.mode, told.reason):
            self._node.get_logger().info(f"{status.mode.value}: {status.reason}")
        self._told, self._quiet_cycles = status, 0
        self._message.mode, self._message.reason = status.mode.value, status.reason
        fill_twist(self._message.requested, status.requested)
        fill_twist(self._message.applied, status.applied)
        self._publisher.publish(self._message)

    def _on_twist(self, twist: Twist) -> None:
        if not self._supervisor.request(to_velocity(twist)):
            self._node.get_logger().warning("dropped a cmd_vel that is not finite", throttle_duration_sec=5.0)
        self._tell()

    def _wake(self) -> Answer:
        # A wake must not lie in wait for a robot that is connected later.
        if not self._receiving():
            return Answer(False, "cannot wake: no sensor frames are arriving; the robot node's log says why")
        return self._supervisor.wake()

    def _serve(self, name: str, action: Callable[[], Answer]) -> None:
        def respond(_: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
            response.success, response.message = action()
            if not response.success:
                self._node.get_logger().warning(response.message)
            self._tell()
            return response

        self._node.create_service(Trigger, name, respond)
