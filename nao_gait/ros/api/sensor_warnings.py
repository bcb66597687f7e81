"""The topic `sensor_warnings`, on which the guard's warnings reach the recorder, as a JSON list."""

from __future__ import annotations

import json
from contextlib import suppress

from rclpy.node import Node
from std_msgs.msg import String

from nao_gait.ros.base.qos import LATCHED

_TOPIC = "sensor_warnings"


class WarningSender:
    def __init__(self, node: Node) -> None:
        self._publisher, self._logger = node.create_publisher(String, _TOPIC, LATCHED), node.get_logger()
        self._sent: tuple[str, ...] | None = None

    def send(self, warnings: tuple[str, ...], logged: str = "") -> None:
        """Each new one also goes to the log, unless it is a part of what is `logged` anyway."""
        if warnings != self._sent:
            for warning in warnings:
                if warning not in (self._sent or ()) and warning not in logged:
                    self._logger.warning(warning)
            self._sent = warnings
            self._publisher.publish(String(data=json.dumps(warnings)))


class WarningReceiver:
    def __init__(self, node: Node) -> None:
        self.warnings: tuple[str, ...] = ()
        node.create_subscription(String, _TOPIC, self._on_warnings, LATCHED)

    def _on_warnings(self, message: String) -> None:
        with suppress(ValueError, TypeError):  # not from our node
            self.warnings = tuple(map(str, json.loads(message.data)))
