"""The topic `chest_light`, on which the supervisor's node tells the robot's what the LED is to show."""

from __future__ import annotations

from rclpy.node import Node
from std_msgs.msg import String

from nao_gait.robots.chest_light import Light
from nao_gait.ros.base.qos import LATCHED

_TOPIC = "chest_light"


class LightSender:
    def __init__(self, node: Node) -> None:
        self._publisher = node.create_publisher(String, _TOPIC, LATCHED)
        self._sent: Light | None = None

    def send(self, light: Light) -> None:
        if light is not self._sent:
            self._sent = light
            self._publisher.publish(String(data=light.name.lower()))


class LightReceiver:
    def __init__(self, node: Node) -> None:
        self.light = Light.LIMP
        node.create_subscription(String, _TOPIC, self._on_light, LATCHED)

    def _on_light(self, name: String) -> None:
        self.light = Light.__members__.get(name.data.upper(), self.light)
