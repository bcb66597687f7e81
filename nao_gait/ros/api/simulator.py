"""The topic `sim/push` and the service `sim/reset`, which only the MuJoCo robot has."""

from __future__ import annotations

from geometry_msgs.msg import Vector3
from rclpy.node import Node
from std_srvs.srv import Trigger

from nao_gait.errors import UserError
from nao_gait.robots.interface import Simulator

PUSH, RESET = "sim/push", "sim/reset"


def offer_simulator(node: Node, simulator: Simulator) -> None:
    def on_push(impulse: Vector3) -> None:
        try:
            simulator.push(impulse.x, impulse.y)
        except UserError as error:
            node.get_logger().warning(f"refused {PUSH}: {error}", throttle_duration_sec=2.0)

    def on_reset(_: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        simulator.reset()
        response.success, response.message = True, "back at the start"
        return response

    node.create_subscription(Vector3, PUSH, on_push, 10)
    node.create_service(Trigger, RESET, on_reset)
