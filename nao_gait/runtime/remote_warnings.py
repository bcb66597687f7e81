"""A running robot's warnings and stamina, gathered from its two lines on `/diagnostics` and from `sensor_warnings`."""

from __future__ import annotations

import json
from contextlib import suppress

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from rclpy.node import Node
from std_msgs.msg import String

from nao_gait.ros.api.services import WARNING_KEY
from nao_gait.ros.api.stamina_values import from_values
from nao_gait.ros.base.qos import LATCHED


class RemoteWarnings:
    def __init__(self, node: Node, namespace: str) -> None:
        self._namespace = namespace.rstrip("/")
        self.stamina = from_values({})
        self._lines: dict[str, list[str]] = {}  # by subject
        node.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 100)
        self._sensors: list[str] = []  # on /diagnostics, an error would hide these
        node.create_subscription(String, f"{self._namespace}/sensor_warnings", self._on_sensor_warnings, LATCHED)

    @property
    def missing(self) -> list[str]:
        """Those who have not reported yet. Each does once a second."""
        return [subject for subject in ("robot", "supervisor") if subject not in self._lines]

    @property
    def lines(self) -> list[str]:
        told = [line for _, lines in sorted(self._lines.items()) for line in lines]
        return told + [warning for warning in self._sensors if not any(warning in line for line in told)]

    def _on_sensor_warnings(self, message: String) -> None:
        with suppress(ValueError, TypeError):  # not from our node
            self._sensors = list(map(str, json.loads(message.data)))

    def _on_diagnostics(self, array: DiagnosticArray) -> None:
        for status in array.status:
            node, _, subject = status.name.partition(": ")
            if node.rpartition("/")[0] != self._namespace:
                continue
            if subject == "supervisor":  # its message repeats the mode
                self._lines[subject] = [pair.value for pair in status.values if pair.key.startswith(WARNING_KEY)]
                with suppress(ValueError):  # not from our node
                    self.stamina = from_values({pair.key: pair.value for pair in status.values})
            elif subject == "robot":
                self._lines[subject] = [] if status.level == DiagnosticStatus.OK else [status.message]
