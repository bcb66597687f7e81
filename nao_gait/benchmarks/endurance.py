"""A long walk through the nodes, watching this process's memory."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np

from nao_gait.parameters import Parameters
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.ros.base.graph import NODES
from nao_gait.runtime.node_client import NodeClient
from nao_gait.runtime.process import NodeProcess
from nao_gait.runtime.suite import namespace_arguments
from nao_gait.signals import STILL, Velocity

_HOUR = 3600.0  # s
_CHANGE = 3.0  # s between requests


def _resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def measure(parameters: Parameters) -> dict[str, float]:
    robot = SimulatedRobot(parameters.updated({"sim.speed": 100.0, "sim.heat": False}))  # no motor lasts an hour
    rng = np.random.default_rng(0)
    ros_args = [*namespace_arguments(f"nao_bench_{os.getpid()}"), "--log-level", "error"]
    simulation, memory = robot.simulation, []
    with NodeProcess(list(NODES), robot.parameters, ros_args, robot) as process:
        client = NodeClient(process)
        for _ in range(2):  # until the robot node has had an answer, wake is refused
            client.cycle(STILL)
        client.wake()
        while simulation.time < _HOUR and not simulation.fell:
            request = Velocity(*rng.uniform((-0.2, -0.15, -1.2), (0.3, 0.15, 1.2)).tolist())
            for _ in range(round(_CHANGE / parameters.robot.cycle)):
                client.cycle(request)
            memory.append(_resident_megabytes())
    return {
        "minutes_without_a_fall": simulation.time / 60.0,
        "metres_walked": simulation.path_length,
        "memory_after_a_tenth_mb": memory[len(memory) // 10],
        "memory_at_the_end_mb": memory[-1],
    }
