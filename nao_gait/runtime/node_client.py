"""Drives the node suite as a user would, through `cmd_vel` and the services."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.action import ActionClient
from rclpy.node import Node
from rclpy.task import Future
from std_srvs.srv import Trigger

import nao_gait.msg as msg
from nao_gait.action import Play
from nao_gait.errors import UserError
from nao_gait.ros.base.convert import fill_twist, to_velocity
from nao_gait.ros.base.qos import LATCHED
from nao_gait.runtime.process import NodeProcess
from nao_gait.signals import NO_FRAMES, STILL, Answer, Mode, Velocity

NODE_NAME = "nao_gait_client"  # tells the steering commands that this robot has a driver
_PATIENCE = 30.0  # s
_ASK_AGAIN = 10.0  # s; Fast DDS drops an answer to a client that the service has yet to discover
_RESEND = 4  # cycles; well inside the shortest command timeout


class NodeClient:
    """Each request is seen to arrive before the next frame goes out, so a run is the same every time."""

    def __init__(self, process: NodeProcess) -> None:
        self._process = process
        self.node = node = process.add(Node(NODE_NAME, context=process.context))
        self.status = msg.Status(mode=Mode.LIMP.value)
        self._request, self._cycles = STILL, 0
        self._cmd_vel = node.create_publisher(
            TwistStamped if process.parameters.supervisor.stamped_cmd_vel else Twist, "cmd_vel", 1
        )
        self._clients: dict[str, Any] = {"wake": node.create_client(Trigger, "wake")}
        node.create_subscription(msg.Status, "status", self._on_status, LATCHED)

    @property
    def mode(self) -> Mode:
        return Mode(self.status.mode)

    @property
    def reason(self) -> str:
        return str(self.status.reason)

    def wake(self) -> Answer:
        return self._call_with_fresh_frames("wake")

    def get_up(self) -> Answer:
        return self._call_with_fresh_frames("get_up")

    def _call_with_fresh_frames(self, service: str) -> Answer:
        answer = self.call(service)
        if NO_FRAMES in answer.reason and self._cycles and self._process.robot:
            # A simulator stands still while we wait, so a call that DDS has delayed finds its frames stale.
            self.cycle(self._request)
            answer = self.call(service)
        return answer

    def rest(self) -> Answer:
        return self.call("rest")

    def play(self, gesture: str) -> Answer:
        """It returns once the gesture has begun."""
        client, feedback = ActionClient(self.node, Play, "play"), list[object]()
        try:
            self.wait_until(client.server_is_ready, "the action play")
            sent = client.send_goal_async(Play.Goal(animation=gesture), feedback.append)
            self.wait_until(sent.done, "the goal to be taken")
            ended = sent.result().get_result_async()
            self.wait_until(lambda: bool(feedback or ended.done()), "the gesture to begin")
            return Answer(not ended.done(), ended.result().result.reason if ended.done() else "playing")
        finally:
            client.destroy()

    def call(self, service: str) -> Answer:
        response = self.ask(Trigger, service)
        return Answer(response.success, response.message)

    def ask(self, kind: Any, service: str, **request: object) -> Any:
        if service not in self._clients:
            self._clients[service] = self.node.create_client(kind, service)
        self.wait_until(self._clients[service].service_is_ready, f"the service {service}")
        calls: list[Future] = []
        started = time.monotonic()

        def answered() -> bool:
            if any(call.done() for call in calls):
                return True
            if time.monotonic() - started >= len(calls) * _ASK_AGAIN:
                calls.append(self._clients[service].call_async(kind.Request(**request)))
            return False

        self.wait_until(answered, f"an answer to {service}")
        return next(call.result() for call in calls if call.done())

    def send(self, request: Velocity) -> None:
        twist = Twist()
        fill_twist(twist, tuple(map(float, request)))
        self._cmd_vel.publish(twist if self._cmd_vel.msg_type is Twist else TwistStamped(twist=twist))

    def cycle(self, request: Velocity) -> None:
        if not self._cycles:  # waiting for it later would hold a simulator up, and wake refuses without fresh frames
            self.wait_until(self._clients["wake"].service_is_ready, "the service wake")
        changed, self._request = request != self._request, request
        if changed:
            self.wait_until(lambda: self._cmd_vel.get_subscription_count() > 0, "a listener on cmd_vel")
        if changed or (request != STILL and self._cycles % _RESEND == 0):
            self.send(request)
        if changed:
            self.wait_until(lambda: to_velocity(self.status.requested) == request, "cmd_vel to be taken")
        self._cycles += 1
        self._process.cycle()

    def wait_until(self, done: Callable[[], bool], what: str) -> None:
        deadline = time.monotonic() + _PATIENCE
        while not done():
            if time.monotonic() > deadline:
                raise UserError(f"waited {_PATIENCE:.0f} s in vain for {what}; has a node died?")
            self._process.spin(0.01)

    def _on_status(self, status: msg.Status) -> None:
        self.status = status
