"""For a stage that is started by hand: which robot it will serve, so that it gets that robot's limits."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Sequence

from rcl_interfaces.srv import GetParameters
from rclpy.node import Node
from rclpy.parameter import parameter_value_to_python

from nao_gait.parameters import Parameters
from nao_gait.runtime.process import NodeProcess

_NAMES = ["robot.backend", "lola.variant", "robot.calibration"]
_PATIENCE = 4.0  # s


def ask_robot(ros_args: Sequence[str]) -> dict[str, object]:
    """The robot node's own values. Without an answer, those of a physical robot, as that is the safe guess."""
    with NodeProcess([], Parameters(), ros_args) as process:
        node = process.add(Node(f"_finding_the_robot_{os.getpid()}", context=process.context))
        client, answer = node.create_client(GetParameters, "robot/get_parameters"), None
        deadline = time.monotonic() + _PATIENCE
        while time.monotonic() < deadline:
            if not answer and client.service_is_ready():
                answer = client.call_async(GetParameters.Request(names=_NAMES))
            process.spin(0.05)
            if answer and answer.done() and len(values := answer.result().values) == len(_NAMES):
                return dict(zip(_NAMES, map(parameter_value_to_python, values)))
    print("nao_gait: no robot node answers, so this one assumes a physical V6; --robot says otherwise", file=sys.stderr)
    return {"robot.backend": "lola"}
