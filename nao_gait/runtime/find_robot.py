"""For a stage that is started by hand: which robot and gait it will serve, so that it gets their values."""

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

_QUESTIONS = {
    "robot": ["robot.backend", "lola.variant", "robot.calibration", "robot.external"],
    "gait_generator": ["gait.generator"],
}
_PATIENCE, _PATIENCE_FOR_GENERATOR = 4.0, 1.0  # s; the second node may be the one that is being started


def ask_robot(ros_args: Sequence[str]) -> dict[str, object]:
    """The running suite's own values. Without an answer, those of a physical robot, as that is the safe guess."""
    with NodeProcess([], Parameters(), ros_args) as process:
        node = process.add(Node(f"_finding_the_robot_{os.getpid()}", context=process.context))
        if values := _ask(process, node, "robot", _PATIENCE):
            return values | _ask(process, node, "gait_generator", _PATIENCE_FOR_GENERATOR)
    print("nao_gait: no robot node answers, so this one assumes a physical V6; --robot says otherwise", file=sys.stderr)
    return {"robot.backend": "lola"}


def _ask(process: NodeProcess, node: Node, other: str, patience: float) -> dict[str, object]:
    client, answer, names = node.create_client(GetParameters, f"{other}/get_parameters"), None, _QUESTIONS[other]
    deadline = time.monotonic() + patience
    while time.monotonic() < deadline:
        if not answer and client.service_is_ready():
            answer = client.call_async(GetParameters.Request(names=names))
        process.spin(0.05)
        if answer and answer.done() and len(values := answer.result().values) == len(names):
            return {n: v for n, v in zip(names, map(parameter_value_to_python, values)) if v is not None}
    return {}
