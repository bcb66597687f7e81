"""Publishes `balance`, while someone listens."""

from __future__ import annotations

from builtin_interfaces.msg import Time
from rclpy.node import Node

from nao_gait.gait.driver import GaitDriver
from nao_gait.msg import Balance


class BalanceTopic:
    def __init__(self, node: Node, gait: GaitDriver) -> None:
        self._gait, self._message = gait, Balance()
        self._publisher = node.create_publisher(Balance, "balance", 10)

    def report(self, stamp: Time) -> None:
        if self._publisher.get_subscription_count():
            message, status = self._message, self._gait.balance_status
            message.header.stamp, message.recovery_steps = stamp, self._gait.recovery_steps
            message.sagittal, message.sagittal_margin = status.sagittal.value, status.sagittal_margin
            message.lateral, message.lateral_margin = status.lateral.value, status.lateral_margin
            self._publisher.publish(message)
