"""Makes this computer's processor as slow as a robot's, for a benchmark.

On each core, a process of real-time priority takes most of every half millisecond, so all ordinary threads,
those of DDS too, get only the rest. Unlike a CPU quota, that stretches even a burst of one millisecond.
"""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from statistics import median

from nao_gait.errors import UserError
from nao_gait.resources import module_command

_LEFT = 100e-6  # s that the others get in each period, less what the switches cost
_PRIORITY = 10
_LONGEST = 900.0  # s after which it ends by itself
_SAMPLES = 31
_TRIES, _TOLERANCE = 12, 1.1


def outrun_the_slowdown() -> None:
    """For what stands for another processor: the robot's own boards, or the user's PC. Not inherited by children."""
    with suppress(PermissionError):  # without which nothing is slowed either
        for thread in os.listdir("/proc/self/task"):
            os.sched_setscheduler(int(thread), os.SCHED_FIFO | os.SCHED_RESET_ON_FORK, os.sched_param(_PRIORITY + 1))


def rejoin() -> None:
    for thread in os.listdir("/proc/self/task"):
        os.sched_setscheduler(int(thread), os.SCHED_OTHER | os.SCHED_RESET_ON_FORK, os.sched_param(0))


def _work_time() -> float:
    """The median seconds of a fixed loop in Python."""
    times = []
    for _ in range(_SAMPLES):
        start = time.perf_counter()
        sum(number * 0.5 for number in range(100_000))
        times.append(time.perf_counter() - start)
    return median(times)


@contextmanager
def _thieves(taken: float) -> Iterator[None]:
    command, thieves = module_command("nao_gait.retired.slow_processor"), list[subprocess.Popen[bytes]]()
    try:
        for core in os.sched_getaffinity(0):
            thieves.append(subprocess.Popen([*command, str(core), str(taken)], stdout=subprocess.PIPE))
        if not all(thief.stdout and thief.stdout.readline() for thief in thieves):
            raise UserError("slowing the processor needs real-time priority: run as root, or with ulimit -r 11")
        yield
    finally:
        for thief in thieves:
            thief.kill()
            thief.communicate()


@contextmanager
def slowed(factor: float) -> Iterator[float]:
    """Until a fixed loop takes at least `factor` times as long. Gives the factor that was measured."""
    usual, taken = _work_time(), (factor - 1.0) * _LEFT
    for _ in range(_TRIES):
        with _thieves(taken):
            measured = _work_time() / usual
            if factor <= measured <= factor * _TOLERANCE:
                yield measured
                return
        taken *= ((factor * (1.0 + _TOLERANCE) / 2.0 - 1.0) / max(measured - 1.0, 0.5)) ** 0.7  # damped, for the noise
    raise UserError(f"could not slow the processor {factor:g} times; is the computer idle?")


def main() -> int:
    core, taken, parent, end = int(sys.argv[1]), float(sys.argv[2]), os.getppid(), time.monotonic() + _LONGEST
    try:
        os.sched_setaffinity(0, {core})
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(_PRIORITY))
    except PermissionError:
        return 1
    print("ready", flush=True)
    while (now := time.monotonic()) < end and os.getppid() == parent:
        while time.monotonic() < now + taken:
            pass
        time.sleep(_LEFT)
    return 0
