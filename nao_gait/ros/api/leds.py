"""The topic `leds`."""

from __future__ import annotations

from collections.abc import Callable

from rclpy.node import Node

from nao_gait.errors import UserError
from nao_gait.model.senses import led_colours
from nao_gait.msg import Led
from nao_gait.numerics import Floats

TOPIC = "leds"


def listen_to_leds(node: Node, take: Callable[[dict[str, Floats]], None], warns: bool) -> None:
    def on_led(led: Led) -> None:
        try:
            take(led_colours(led.name, (led.colour.r, led.colour.g, led.colour.b)))
        except UserError as error:
            if warns:
                node.get_logger().warning(f"refused {TOPIC}: {error}", throttle_duration_sec=2.0)

    node.create_subscription(Led, TOPIC, on_led, 10)
