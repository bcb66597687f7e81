"""The topics of the sonars, the bumpers, the touch sensors and the battery."""

from __future__ import annotations

import math
from typing import Any

from builtin_interfaces.msg import Time
from rclpy.node import Node
from sensor_msgs.msg import BatteryState, Range

import nao_gait.msg as msg
from nao_gait.model.senses import SONAR_CONE, SONAR_INTERVAL, SONAR_RANGE, Bumpers, Touch
from nao_gait.ros.base.qos import LATCHED
from nao_gait.signals import Readings

SONAR_TOPICS = {"sonar/left": "LSonar_frame", "sonar/right": "RSonar_frame"}
_BATTERY_EVERY = 10  # of the sonars' intervals


class SensesPublisher:
    def __init__(self, node: Node) -> None:
        self._sonars = {frame: node.create_publisher(Range, topic, 10) for topic, frame in SONAR_TOPICS.items()}
        self._battery = node.create_publisher(BatteryState, "battery", LATCHED)
        self._bumpers = node.create_publisher(msg.Bumpers, "bumpers", LATCHED)
        self._touch = node.create_publisher(msg.Touch, "touch", LATCHED)
        self._told: tuple[tuple[bool, ...], tuple[bool, ...]] = (), ()
        self._due_in, self._intervals = 0.0, 0

    def publish(self, stamp: Time, readings: Readings) -> None:
        sonar, bumpers, touch = readings.senses
        if bumpers != self._told[0]:
            self._bumpers.publish(_stamped(msg.Bumpers(**dict(zip(Bumpers._fields, bumpers))), stamp))
        if touch != self._told[1]:
            self._touch.publish(_stamped(msg.Touch(**dict(zip(Touch._fields, touch))), stamp))
        self._told, self._due_in = (bumpers, touch), self._due_in - readings.dt
        if self._due_in > 0.0:
            return
        self._due_in += SONAR_INTERVAL
        for (frame, publisher), echo in zip(self._sonars.items(), sonar):
            if echo and publisher.get_subscription_count():
                publisher.publish(_stamped(_range(echo), stamp, frame))
        if not self._intervals % _BATTERY_EVERY and math.isfinite(readings.battery):
            unmeasured = dict.fromkeys(
                ("voltage", "temperature", "current", "charge", "capacity", "design_capacity"), math.nan
            )
            self._battery.publish(
                _stamped(BatteryState(percentage=readings.battery, present=True, **unmeasured), stamp)
            )
        self._intervals += 1


def _range(echo: float) -> Range:
    """No echo is given as the longest range, as Nav2 clears its map by that, and drops an infinite one."""
    least, most = SONAR_RANGE
    return Range(
        radiation_type=Range.ULTRASOUND, field_of_view=SONAR_CONE, min_range=least, max_range=most,
        range=min(max(echo, least), most),
    )  # fmt: skip


def _stamped(message: Any, stamp: Time, frame: str = "") -> Any:
    message.header.stamp, message.header.frame_id = stamp, frame
    return message
