"""Picks the layout of processes from what this computer is measured to do."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable
from typing import NamedTuple

from rclpy.node import Node
from rclpy.serialization import serialize_message

from nao_gait.model.links import WEIGHT
from nao_gait.model.poses import STAND
from nao_gait.msg import Cycle
from nao_gait.nodes.robot import ANSWER_SHARE
from nao_gait.numerics import GRAVITY
from nao_gait.parameters import Parameters
from nao_gait.ros.base.graph import AUTO, DIRECT, NODES, external_stages
from nao_gait.runtime.process import NodeProcess
from nao_gait.signals import SensorFrame
from nao_gait.walker import Walker

_SAMPLES, _WARM_UP = 40, 8
_PAUSE = 0.006  # s before each sample; in a robot's cycle the caches are cold too
_TYPICAL = 0.75  # the quantile that counts, so that a busy computer shows as a slow one
_PATIENCE = 0.1  # s for one message
_HEADROOM = 4.0  # how many times the estimate has to fit into the time allowed
_AMPLE_CORES = 8  # one for each node, and two for RViz and the like


class Speed(NamedTuple):
    stages: float  # s for all stages and the guard
    message: float  # s for one message from node to node
    cores: int

    @property
    def separate(self) -> float:
        """The estimated seconds from a frame to its command, with a process for each node."""
        return self.stages + len(NODES) * self.message


def measure(parameters: Parameters) -> Speed:
    """It takes about half a second, and touches no robot."""
    walker, cells = Walker(parameters), [[WEIGHT / 8] * 4] * 2
    walker.wake()
    stages, messages, heard = [], [], list[bytes]()
    with NodeProcess([], parameters) as process:
        node = process.add(Node(f"_nao_gait_timing_{os.getpid()}", context=process.context, enable_rosout=False))
        publisher, message = node.create_publisher(Cycle, "~/cycle", 1), serialize_message(Cycle())
        node.create_subscription(Cycle, "~/cycle", heard.append, 1, raw=True)
        for sample in range(_WARM_UP + _SAMPLES):
            frame = SensorFrame(sample * parameters.robot.cycle, (0.0,) * 3, (0.0, 0.0, GRAVITY), cells, STAND)
            time.sleep(_PAUSE)
            start = time.perf_counter()
            walker.step(frame)
            stages.append(time.perf_counter() - start)
            time.sleep(_PAUSE)
            heard.clear()
            start = time.perf_counter()
            publisher.publish(message)
            while not heard and time.perf_counter() - start < _PATIENCE:
                process.spin(_PATIENCE)
            messages.append(time.perf_counter() - start)
    typical = [sorted(times[_WARM_UP:])[round(_TYPICAL * _SAMPLES)] for times in (stages, messages)]
    return Speed(typical[0], typical[1], len(os.sched_getaffinity(0)))


def choose(speed: Speed, cycle: float) -> tuple[str, str]:
    """The layout, and why."""
    allowed = ANSWER_SHARE * cycle
    figures = f"an estimated {1e3 * speed.separate:.1f} ms of the {1e3 * allowed:.1f} ms that a command may take"
    if speed.cores < _AMPLE_CORES:
        return DIRECT, f"six processes would hold each other up on fewer than {_AMPLE_CORES} cores"
    if _HEADROOM * speed.separate > allowed:
        return DIRECT, f"separate processes would take {figures}, which leaves too little to spare"
    return "separate", f"that takes {figures}"


def settled(layout: str, parameters: Parameters, say: Callable[[str], object]) -> str:
    """`layout` itself, unless it is `auto`."""
    if layout != AUTO:
        return layout
    if external_stages(parameters):
        layout, reason = "separate", "an external stage needs the topics"
    elif parameters.robot.backend == "sim" or (
        parameters.robot.backend == "lola" and parameters.lola.variant != "robot"
    ):
        layout, reason = "separate", "a simulator waits for each command"
    else:
        cores = len(os.sched_getaffinity(0))
        speed = measure(parameters) if cores >= _AMPLE_CORES else Speed(math.inf, math.inf, cores)
        layout, reason = choose(speed, parameters.robot.cycle)
    say(f"Running with processes:={layout}, as {reason}.")
    return layout
