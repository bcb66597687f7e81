"""A robot whose nodes run in other processes, as the steering commands see it."""

from __future__ import annotations

import math
import os
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.task import Future
from std_msgs.msg import Float32
from std_srvs.srv import Trigger

import nao_gait.msg as msg
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.ros.api import dead_man
from nao_gait.ros.base.qos import LATCHED
from nao_gait.runtime.interrupts import noting
from nao_gait.runtime.process import NodeProcess
from nao_gait.runtime.running_robots import choose_robot
from nao_gait.runtime.suite import absolute_namespace
from nao_gait.signals import Answer

_ENDING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGTSTP, signal.SIGQUIT)
_PATIENCE = 15.0  # s for an answer, or for any sign of life
_ASK_AGAIN = 4.0  # s; Fast DDS drops an answer to a client that the service has yet to discover
_TICK = 0.02  # s
DELIVERY = Duration(seconds=1)  # the longest wait for a last message to arrive


class RemoteRobot:
    """Each wait raises KeyboardInterrupt after a signal that ends the command, and UserError if it is in vain."""

    def __init__(
        self, process: NodeProcess, signals: list[int], namespace: str | None, patience: float, commanding: bool
    ) -> None:
        self._process, self._signals = process, signals
        self.node = process.add(
            Node(f"nao_gait_steering_{os.getpid()}", context=process.context, start_parameter_services=False)
        )
        self.namespace = choose_robot(self.node, namespace, patience, self.spin, commanding)
        self.status, self._statuses, self._heard = msg.Status(), 0, time.monotonic()
        self._clients: dict[str, Any] = {}
        self._dead_man = self.node.create_publisher(Float32, self.name(dead_man.TOPIC), 1)
        self.node.create_subscription(msg.Status, self.name("status"), self._on_status, LATCHED)
        self.wait_until(lambda: self._statuses, "its status")

    def name(self, relative: str) -> str:
        return f"{self.namespace.rstrip('/')}/{relative}"

    @property
    def silence(self) -> float:
        """Seconds since the last status, which comes several times a second while sensor frames do."""
        return time.monotonic() - self._heard

    def spin(self) -> None:
        """Take what has arrived. Raises KeyboardInterrupt, once for each signal."""
        end = time.monotonic() + _TICK
        while (left := end - time.monotonic()) > 0.0:
            self._process.spin(left)
        if self._signals:
            self._signals.clear()
            raise KeyboardInterrupt

    def pause(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            self.spin()

    def check_presence(self) -> None:
        if not self.node.count_publishers(self.name("status")):
            raise UserError(f"the nodes of the robot {self.namespace} have ended")

    def wait_until(self, done: Callable[[], object], what: str, patience: float = _PATIENCE) -> None:
        started = time.monotonic()
        while not done():
            self.check_presence()
            if (waited := time.monotonic() - started) > patience or min(waited, self.silence) > _PATIENCE:
                raise UserError(f"waited {waited:.0f} s in vain for {what}; see the log of the robot's nodes")
            self.spin()

    def wait_while(self, *modes: str) -> None:
        """Going by a status that is newer than this call. The very next one may have been on its way."""
        fresh = self._statuses + 2
        self.wait_until(lambda: self._statuses >= fresh and self.status.mode not in modes, "the robot", math.inf)

    def client(self, service: str) -> Any:
        """Of a Trigger service."""
        if service not in self._clients:
            self._clients[service] = self.node.create_client(Trigger, self.name(service))
        return self._clients[service]

    def call(self, service: str) -> Answer:
        """A Trigger service, which may get the call twice."""
        client, calls = self.client(service), list[Future]()
        self.wait_until(client.service_is_ready, f"the service {service}")
        started = time.monotonic()

        def answers() -> list[Trigger.Response]:
            if not (found := [call.result() for call in calls if call.done()]) and (
                time.monotonic() - started >= len(calls) * _ASK_AGAIN
            ):
                calls.append(client.call_async(Trigger.Request()))
            return found

        self.wait_until(answers, f"an answer to {service}")
        return Answer(answers()[0].success, answers()[0].message)

    def prepare_to_steer(self) -> None:
        self.wait_until(self._dead_man.get_subscription_count, f"a listener on {dead_man.TOPIC}")

    def promise(self, seconds: float) -> None:
        """The robot is to stop unless this is called again within so long."""
        self._dead_man.publish(Float32(data=seconds))

    def withdraw_promise(self) -> None:
        """It waits for the message to arrive, as it is often this process's last."""
        self.promise(0.0)
        self._dead_man.wait_for_all_acked(DELIVERY)

    def _on_status(self, status: msg.Status) -> None:
        self.status, self._statuses, self._heard = status, self._statuses + 1, time.monotonic()


@contextmanager
def remote_robot(namespace: str | None, patience: float, commanding: bool = True) -> Iterator[RemoteRobot]:
    """The one in this namespace, or else the only one. Raises UserError."""
    wanted = None if namespace is None else absolute_namespace(namespace)
    with noting(*_ENDING) as signals, NodeProcess([], Parameters()) as process:
        yield RemoteRobot(process, signals, wanted, patience, commanding)
