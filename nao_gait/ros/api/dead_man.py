"""The topic `dead_man`, by which a sender has the robot stop if that sender dies, freezes or loses its link.

Each message gives the seconds within which the next will come. Zero withdraws that promise.
"""

from __future__ import annotations

import time

from rclpy.node import Node
from std_msgs.msg import Float32

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.signals import STILL

TOPIC = "dead_man"
_GRACE = 5  # cycles; if it was this node that stalled, the next message is waiting to be read


class DeadMan:
    def __init__(self, node: Node, supervisor: Supervisor) -> None:
        self._node, self._supervisor = node, supervisor
        self._deadline: float | None = None
        self._overdue = 0  # cycles
        node.create_subscription(Float32, TOPIC, self._on_promise, 1)

    def check(self) -> None:
        """Once in each cycle."""
        if self._deadline is None or time.monotonic() < self._deadline:
            return
        self._overdue += 1
        if self._overdue > _GRACE:
            self._deadline = None
            self._node.get_logger().warning("whoever was steering has fallen silent, so its request ends")
            self._supervisor.cancel()
            if self._supervisor.status.requested != STILL:  # else a zero could lift the block that a stop has set
                self._supervisor.request(STILL)

    def _on_promise(self, seconds: Float32) -> None:
        self._deadline, self._overdue = time.monotonic() + seconds.data if seconds.data > 0.0 else None, 0
