"""The controls of `nao-gait drive` on a robot whose nodes run."""

from __future__ import annotations

from geometry_msgs.msg import Vector3
from rclpy.task import Future
from std_srvs.srv import Trigger

from nao_gait.monitors.stamina import Stamina
from nao_gait.robots.interface import NO_SIMULATOR
from nao_gait.ros.api.simulator import PUSH, RESET
from nao_gait.runtime.remote_controls import Head, Legs
from nao_gait.runtime.remote_robot import RemoteRobot
from nao_gait.runtime.remote_warnings import RemoteWarnings
from nao_gait.signals import STILL, Mode, Status, Velocity


class NodeControls:
    def __init__(self, robot: RemoteRobot, services: list[str]) -> None:
        self._robot, self._warnings, self._head = robot, RemoteWarnings(robot.node, robot.namespace), Head(robot)
        self._clients = {service: robot.client(service) for service in services}
        self._pushes = robot.node.create_publisher(Vector3, robot.name(PUSH), 1)
        self._legs, self._call, self._refusal = Legs(robot), Future(), ""
        self.walk, self.look = self._legs.walk, self._head.turn

    @property
    def status(self) -> Status:
        status = self._robot.status
        requested, applied = (Velocity(t.linear.x, t.linear.y, t.angular.z) for t in (status.requested, status.applied))
        return Status(Mode(status.mode), status.reason, requested, applied)

    @property
    def stamina(self) -> Stamina:
        return self._warnings.stamina

    @property
    def warnings(self) -> list[str]:
        return self._warnings.lines

    @property
    def refusal(self) -> str:
        return self._call.result().message if self._call.done() and not self._call.result().success else self._refusal

    @property
    def head(self) -> tuple[float, float] | None:
        return self._head.target

    def call(self, service: str) -> None:
        if service != RESET or self._is_simulated():
            self._call, self._refusal = self._clients[service].call_async(Trigger.Request()), ""

    def look_ahead(self) -> None:
        self.walk(STILL)  # the next call waits until its message has arrived
        self._head.look_ahead()

    def push(self, x: float, y: float) -> None:
        if self._is_simulated():
            self._pushes.publish(Vector3(x=x, y=y))

    def spin(self) -> None:
        self._robot.spin()
        self._robot.check_presence()
        self._head.forget()

    def close(self) -> None:
        self._legs.close()
        self._head.look_ahead()

    def _is_simulated(self) -> bool:
        self._call, self._refusal = Future(), "" if self._pushes.get_subscription_count() else NO_SIMULATOR
        return not self._refusal
