"""How many of LoLA's packets the nodes answer late, as the robot sees it."""

from __future__ import annotations

import multiprocessing
import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from multiprocessing.connection import Connection
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from nao_gait.benchmarks.harness import NodeHarness
from nao_gait.benchmarks.slow_processor import outrun_the_slowdown, rejoin, slowed
from nao_gait.benchmarks.stage_times import REQUEST
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.robots.lola import wire
from nao_gait.ros.base.graph import DIRECT, processes
from nao_gait.runtime.executor import EXECUTOR_VARIABLE
from nao_gait.runtime.layout_choice import settled
from nao_gait.signals import Mode
from nao_gait.virtual.timed_lola import TimedLolaServer


class Punctuality(NamedTuple):
    slowdown: float
    processes: int
    packets: int
    late_percent: float
    median_ms: float  # from a packet to its answer
    p99_ms: float


def _serve(parameters: Parameters, orders: Connection) -> None:
    """In a process of its own, so that the benchmark's Python cannot hold the robot up."""
    outrun_the_slowdown()
    with closing(TimedLolaServer(parameters)) as server:
        for _ in ("until the walk is going", "until its end"):
            server.answer_times.clear()
            while not orders.poll():
                server.step()
            orders.recv()
        orders.send(server.answer_times)


@contextmanager
def _robot(parameters: Parameters) -> Iterator[Connection]:
    context = multiprocessing.get_context("spawn")
    near, far = context.Pipe()
    process = context.Process(target=_serve, args=(parameters, far))
    process.start()
    far.close()
    try:
        yield near
    finally:
        process.kill()
        process.join()


def measure(parameters: Parameters, layout: str, seconds: float, slowdown: float = 1.0) -> Punctuality:
    """A walk with cmd_vel at 20 Hz. A `slowdown` comes with the default executor, as on board under Humble."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        parameters = parameters.updated(
            {"robot.backend": "lola", "lola.socket": f"{folder}/lola", "lola.variant": "robot"}
        )
        robot = stack.enter_context(_robot(parameters))
        user = stack.enter_context(closing(NodeHarness(parameters, f"nao_deadlines_{os.getpid()}", quiet=True)))
        if slowdown > 1.0:
            stack.enter_context(patch.dict(os.environ, {EXECUTOR_VARIABLE: "default"}))
            slowdown = stack.enter_context(slowed(slowdown))
        layout = settled(layout, parameters, print)
        for names in processes(layout, parameters):
            user.start(*names, direct=layout == DIRECT)
        outrun_the_slowdown()
        stack.callback(rejoin)
        user.wake()
        user.drive(2.0, REQUEST)
        robot.send("begin")
        user.drive(seconds, REQUEST)
        robot.send("end")
        times = np.array(robot.recv())
        if user.client.mode is not Mode.WALKING:
            raise UserError(f"the walk that was to be timed is {user.client.mode.value}: {user.client.status.reason}")
        median, p99 = 1e3 * np.percentile(times.clip(max=wire.CYCLE), (50, 99))
        late = 100.0 * float(np.mean(times > wire.CYCLE))
        return Punctuality(slowdown, len(user.children), len(times), late, median, p99)
