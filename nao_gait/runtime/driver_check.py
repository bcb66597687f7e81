"""What `doctor` finds out about a running naoqi_driver."""

from __future__ import annotations

import math
import os
import time
from importlib.util import find_spec
from typing import TYPE_CHECKING, cast

from nao_gait.parameters import Parameters
from nao_gait.robots import Robot
from nao_gait.robots.checkup import Finding, Level
from nao_gait.robots.interface import Hardware
from nao_gait.robots.naoqi.driver_route import CURE, DELAY_FIGURE
from nao_gait.ros.base.graph import why_no_ros

if TYPE_CHECKING:
    from nao_gait.ros.api.driver_topics import DriverTopics
    from nao_gait.runtime.process import NodeProcess

_DISCOVERY = 1.5  # s for the other nodes to be found
_SUBJECT = "naoqi_driver"


class DriverCheck:
    def __init__(self, parameters: Parameters, namespace: str) -> None:
        self.driver: DriverTopics | None = None  # to measure through, if that can be done
        self._p, self._why_not = parameters.naoqi, why_no_ros()
        self._process: NodeProcess | None = None
        self._level: Level = "FAIL" if self._p.commands == "driver" else "ok"
        if not self._why_not and find_spec("naoqi_bridge_msgs") is None:
            self._why_not = "naoqi_bridge_msgs is not installed"
        if not self._why_not:
            self._look(parameters, namespace)

    def finding(self, robot: Robot) -> Finding:
        if not (self.driver and isinstance(robot, Hardware)):
            return Finding(self._level, _SUBJECT, f"delay not measured, as {self._why_not}")
        delay, limit = cast(float, robot.link_figures.get(DELAY_FIGURE, math.nan)), self._p.max_driver_delay
        if math.isnan(delay):
            text = "delay not measured, as NAOqi shows no targets for these joints at present"
            return Finding("warn", _SUBJECT, text, "The nodes measure it when they stiffen the robot, before it rises.")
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
        from rclpy.node import Node

        from nao_gait.ros.api.driver_topics import DriverTopics
        from nao_gait.runtime.process import NodeProcess
        from nao_gait.runtime.suite import namespace_arguments

        self._process = NodeProcess([], parameters, namespace_arguments(namespace))
        node = self._process.add(Node(f"doctor_{os.getpid()}", context=self._process.context))
        driver = DriverTopics(node, read_sensors=False)
        time.sleep(_DISCOVERY)
        if not driver.listening:
            self._why_not = "none is running; the nodes measure it whenever one is"
        elif driver.shared:  # two measurements would spoil each other, and the other may be a walking robot's
            self._why_not, self._level = "another node sends it joint targets; if it is ours, see /diagnostics", "warn"
        else:
            self.driver = driver
