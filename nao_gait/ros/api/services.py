"""The services `wake`, `get_up`, `rest` and `stop`, with the topic `status`."""

from __future__ import annotations

import re
import time
from collections import Counter
from collections.abc import Callable

from builtin_interfaces.msg import Time
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node
from std_srvs.srv import Trigger

import nao_gait.msg as msg
from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.ros.api.dead_man import DeadMan
from nao_gait.ros.api.diagnostics import Diagnostics
from nao_gait.ros.api.stamina_values import to_values
from nao_gait.ros.api.velocity_topic import VelocityTopic, how_to_wake
from nao_gait.ros.base.convert import fill_twist
from nao_gait.ros.base.qos import LATCHED
from nao_gait.ros.base.waiting import pause
from nao_gait.signals import NO_FRAMES, TRY_AGAIN, Answer, Mode, Status

_START_UP, _WAKE_PATIENCE, _WAKE_RETRY = 15.0, 3.0, 0.1  # s
_HEARTBEAT = 20  # cycles between status messages when nothing changes
_READY = 40  # cycles without a fault, after which the nodes count as up
WARNING_KEY = "warning"  # with a number, the key of each of the supervisor's warnings on /diagnostics


def _without_figures(text: str) -> str:
    return re.sub(r"\d", "", text)


class SupervisorServices:
    def __init__(self, node: Node, supervisor: Supervisor, receiving: Callable[[], bool]) -> None:
        self._node, self._supervisor, self._receiving = node, supervisor, receiving
        self._diagnostics = Diagnostics(node, "supervisor")
        self._message = msg.Status()
        self._told: Status | None = None
        self._warned: tuple[str, ...] = ()
        self._quiet_cycles = 0
        self._calls: Counter[str] = Counter()
        self._until_ready = _READY
        self._started_up = time.monotonic() + _START_UP
        self._publisher = node.create_publisher(msg.Status, "status", LATCHED)
        self._velocity, self._dead_man = VelocityTopic(node, supervisor, self._tell), DeadMan(node, supervisor)
        node.create_service(Trigger, "wake", self._on_wake, callback_group=ReentrantCallbackGroup())
        node.create_service(Trigger, "get_up", self._on_get_up, callback_group=ReentrantCallbackGroup())
        node.create_service(Trigger, "rest", self._on_rest)
        node.create_service(Trigger, "stop", self._on_stop)
        self._tell()

    def report(self, stamp: Time) -> None:
        self._message.header.stamp = stamp
        self._quiet_cycles += 1
        self._dead_man.check()
        self._tell()
        if self._until_ready:
            self._invite()
        if (warnings := self._supervisor.warnings) != self._warned:
            for warning in warnings:
                if _without_figures(warning) not in map(_without_figures, self._warned):
                    self._node.get_logger().warning(warning)
            self._warned = warnings
        if self._diagnostics.due:
            mode, reason, _, applied = self._supervisor.status
            text = f"{mode.value}: {reason}"
            error = text if mode in (Mode.FALLING, Mode.FALLEN) else ""
            unsaid = [warning for warning in warnings if warning not in text]
            warning = "; ".join([text, *unsaid]) if warnings or mode in (Mode.LIFTED, Mode.STIFF) else ""
            listed = {f"{WARNING_KEY} {number}": line for number, line in enumerate(warnings, 1)}
            self._diagnostics.publish(
                error, warning, text, applied._asdict() | to_values(self._supervisor.stamina) | listed
            )
            self._velocity.check_publishers()

    def _invite(self) -> None:
        """Says once how to go on, unless someone knows already."""
        if self._supervisor.status.mode not in (Mode.LIMP, Mode.STIFF):
            self._until_ready = 0
        elif (latest := self._supervisor.latest) and not latest[0].fault:
            self._until_ready -= 1
            if not self._until_ready:
                self._node.get_logger().info(f"The nodes are up. To stand the robot up, {how_to_wake(self._node)}")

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

    async def _on_wake(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        return self._respond(await self._patiently("wake", self._supervisor.wake, ("rest",)), response)

    async def _on_get_up(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        return self._respond(await self._patiently("get up", self._supervisor.get_up, ("rest", "stop")), response)

    async def _patiently(self, verb: str, call: Callable[[], Answer], cancelled_by: tuple[str, ...]) -> Answer:
        """While the nodes are still starting, the caller is kept waiting a little instead of being refused."""
        deadline, before = min(time.monotonic() + _WAKE_PATIENCE, self._started_up), self._calls.copy()
        # The call must not lie in wait for a robot that is connected later.
        refusal = Answer(False, f"cannot {verb}: {NO_FRAMES}; see the robot node's log, or {TRY_AGAIN}")
        while True:
            answer = call() if self._receiving() else refusal
            if answer.accepted or TRY_AGAIN not in answer.reason or time.monotonic() >= deadline:
                return answer
            await pause(self._node, _WAKE_RETRY)
            if since := [name for name in cancelled_by if self._calls[name] != before[name]]:
                return Answer(False, f"cannot {verb}: asked to {since[0]} meanwhile")

    def _on_stop(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._calls["stop"] += 1
        return self._respond(self._supervisor.stop(), response)

    def _on_rest(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._calls["rest"] += 1
        return self._respond(self._supervisor.rest(), response)

    def _respond(self, answer: Answer, response: Trigger.Response) -> Trigger.Response:
        response.success, response.message = answer
        if not answer.accepted:
            self._node.get_logger().warning(answer.reason)
        self._tell()
        return response
