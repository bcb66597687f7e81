"""How many of LoLA's packets the nodes answer late, as the robot sees it."""

from __future__ import annotations

import multiprocessing
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from nao_gait.benchmarks.emulated_processor import emulated
from nao_gait.benchmarks.harness import NodeHarness
from nao_gait.benchmarks.heavy_calls import HeavyCalls
from nao_gait.benchmarks.stage_times import REQUEST
from nao_gait.benchmarks.timed_tasks import BUSY_WALK, GET_UP, WALK
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.robots.lola import wire
from nao_gait.ros.base.graph import DIRECT, WALKER, processes
from nao_gait.runtime.layout_choice import settled
from nao_gait.signals import Mode
from nao_gait.virtual.timed_lola import TimedLolaServer

_BETWEEN_CALLS = 10.0  # s


class Punctuality(NamedTuple):
    slowdown: float
    processes: int
    packets: int
    late_percent: float
    median_ms: float  # from a packet to its answer
    p99_ms: float


def _serve(parameters: Parameters, orders: Connection) -> None:
    """In a process of its own, so that the benchmark's Python cannot hold the robot up."""
    with suppress(PermissionError):  # it stands for the robot's own boards, which wait for no process
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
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


def measure(
    parameters: Parameters, layout: str, seconds: float, slowdown: float = 1.0, task: str = WALK
) -> Punctuality:
    """With cmd_vel at 20 Hz. With any `slowdown`, the nodes run on the stand-in for the Atom."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        own = {"robot.backend": "lola", "lola.socket": f"{folder}/lola", "lola.variant": "robot"}
        own |= {BUSY_WALK: {"record.file": f"{folder}/walk.mcap"}, GET_UP: {"sim.start": "back"}}.get(task, {})
        parameters = parameters.updated(own)
        robot = stack.enter_context(_robot(parameters))
        stack.enter_context(patch.dict(os.environ, ROS_HOME=folder))  # which gets what is saved
        slowdown = stack.enter_context(emulated()) if slowdown > 1.0 else 1.0
        user = stack.enter_context(closing(NodeHarness(parameters, f"nao_deadlines_{os.getpid()}", quiet=True)))
        layout = settled(layout, parameters, print)
        for names in processes(layout, parameters):
            user.start(*names, direct=layout == DIRECT)
        calls = HeavyCalls(user, WALKER if layout == WALKER else "gait_generator") if task == BUSY_WALK else None
        user.wake(get_up=task == GET_UP, accepted=partial(robot.send, "begin") if task == GET_UP else bool)
        if task != GET_UP:
            user.drive(2.0, REQUEST)
            robot.send("begin")
            end = time.monotonic() + seconds
            while (now := time.monotonic()) < end:
                if calls:
                    calls.make(REQUEST)
                user.drive(min(now + _BETWEEN_CALLS, end) - time.monotonic(), REQUEST)
        robot.send("end")
        times = np.array(robot.recv())
        if user.client.mode is not (Mode.STANDING if task == GET_UP else Mode.WALKING):
            raise UserError(f"the walk that was to be timed is {user.client.mode.value}: {user.client.status.reason}")
        median, p99 = 1e3 * np.percentile(times.clip(max=wire.CYCLE), (50, 99))
        late = 100.0 * float(np.mean(times > wire.CYCLE))
        return Punctuality(slowdown, len(user.children), len(times), late, median, p99)
