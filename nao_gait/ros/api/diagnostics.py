"""Standard diagnostics."""

from __future__ import annotations

import math
import time
from collections.abc import Mapping

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

_INTERVAL = 1.0  # s


class Diagnostics:
    """One node's line on /diagnostics."""

    def __init__(self, node: Node, subject: str) -> None:
        self._node, self._name = node, f"{node.get_fully_qualified_name()}: {subject}"
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", 10)
        self._sent = -math.inf

    @property
    def due(self) -> bool:
        return time.monotonic() - self._sent >= _INTERVAL

    def publish(self, error: str, warning: str, otherwise: str, values: Mapping[str, object]) -> None:
        self._sent = time.monotonic()
        status = DiagnosticStatus(
            level=DiagnosticStatus.ERROR if error else DiagnosticStatus.WARN if warning else DiagnosticStatus.OK,
            name=self._name,
            message=error or warning or otherwise,
            hardware_id="NAO",
            values=[KeyValue(key=k, value=f"{v:.3g}" if isinstance(v, float) else str(v)) for k, v in values.items()],
        )
        array = DiagnosticArray(status=[status])
        array.header.stamp = self._node.get_clock().now().to_msg()
        self._publisher.publish(array)
