"""What `doctor` finds out about a running naoqi_driver, without sending the robot anything.

A limp joint does not show its targets, so they cannot be timed. But in each turn of its loop the driver takes one
message from each topic and one request from each service. So a harmless request waits as long as a target would.
"""

from __future__ import annotations

import math
import os
import time
from importlib.util import find_spec
from statistics import fmean
from typing import TYPE_CHECKING

from nao_gait.parameters import Parameters
from nao_gait.robots import Robot
from nao_gait.robots.checkup import Finding, Level
from nao_gait.robots.naoqi.driver_route import CURE, QUEUE
from nao_gait.ros.base.graph import why_no_ros

if TYPE_CHECKING:
    from rclpy.client import Client

    from nao_gait.ros.api.driver_topics import DriverTopics
    from nao_gait.runtime.process import NodeProcess

_DISCOVERY = 1.5  # s for the other nodes to be found; a busy computer gets twice that to find the driver
_REQUESTS = 50
_PATIENCE = 2.0  # s for an answer
_SUBJECT = "naoqi_driver"


class DriverCheck:
    def __init__(self, parameters: Parameters, namespace: str) -> None:
        self.driver: DriverTopics | None = None  # if one could be measured
        self._delay = math.nan  # s
        self._p, self._why_not = parameters.naoqi, why_no_ros()
        self._process: NodeProcess | None = None
        self._level: Level = "FAIL" if self._p.commands == "driver" else "ok"
        if not self._why_not and find_spec("naoqi_bridge_msgs") is None:
            self._why_not = "naoqi_bridge_msgs is not installed"
        if not self._why_not:
            self._look(parameters, namespace)

    def finding(self, robot: Robot | None = None) -> Finding:
        """It does not depend on the `robot`."""
        if not self.driver:
            return Finding(self._level, _SUBJECT, f"delay not measured, as {self._why_not}")
        delay, limit = self._delay, self._p.max_driver_delay
        text = f"delays the joint targets by {1e3 * delay:.0f} ms; the walk allows {1e3 * limit:.0f}"
        if self.driver.conflict:
            return Finding("FAIL", _SUBJECT, text, f"{self.driver.conflict}.")
        if delay <= limit:
            return Finding("ok", _SUBJECT, text)
        if self._p.commands == "driver":
            return Finding("FAIL", _SUBJECT, text, f"{CURE}.")
        return Finding("warn", _SUBJECT, text, f"The targets will not go through it. {CURE}.")

    def close(self) -> None:
        if self._process:
            self._process.close()

    def _look(self, parameters: Parameters, namespace: str) -> None:
        from rcl_interfaces.srv import GetParameterTypes
        from rclpy.node import Node

        from nao_gait.ros.api.driver_topics import DriverTopics
        from nao_gait.runtime.process import NodeProcess
        from nao_gait.runtime.suite import namespace_arguments

        self._process = process = NodeProcess([], parameters, namespace_arguments(namespace))
        node = process.add(Node(f"doctor_{os.getpid()}", context=process.context))
        driver = DriverTopics(node, read_sensors=False)
        time.sleep(_DISCOVERY)
        if not driver.node_name:
            time.sleep(_DISCOVERY)
        if not (name := driver.node_name):
            self._why_not = "none is running; the nodes measure it whenever one is"
        elif driver.shared:  # the other may be a walking robot's, whose targets must not wait for our requests
            self._why_not, self._level = "another node sends it joint targets; if it is ours, see /diagnostics", "warn"
        else:
            self._delay = _delay_of(process, node.create_client(GetParameterTypes, f"{name}/get_parameter_types"))
            if math.isnan(self._delay):
                self._why_not, self._level = f"{name} does not answer", "warn" if self._level == "ok" else self._level
            else:
                self.driver = driver


def _delay_of(process: NodeProcess, client: Client) -> float:
    """How many seconds a message waits on average, if one comes in each cycle. NaN without an answer."""
    cycle = process.parameters.robot.cycle
    sent: list[float] = []
    waits: list[float] = []

    def ask() -> None:
        sent.append(start := time.monotonic())
        client.call_async(client.srv_type.Request()).add_done_callback(lambda _: waits.append(time.monotonic() - start))

    def await_answers() -> bool:
        while len(waits) < len(sent) and time.monotonic() < sent[-1] + _PATIENCE:
            process.spin(cycle)
        return len(waits) == len(sent)

    if not client.wait_for_service(_PATIENCE):
        return math.nan
    ask()  # the first answer also waits for the driver to discover us
    if not await_answers():
        return math.nan
    start = time.monotonic()
    while len(sent) <= _REQUESTS and len(sent) - len(waits) < QUEUE:
        ask()
        while (left := start + (len(sent) - 1) * cycle - time.monotonic()) > 0.0:
            process.spin(left)
    # From a full queue on, a topic drops its oldest message for each new one, and the delay grows no further.
    piled_up = len(sent) - len(waits) >= QUEUE
    return math.nan if not await_answers() else QUEUE * cycle if piled_up else fmean(waits[1:])
