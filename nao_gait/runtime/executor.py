"""The quickest executor that this rclpy can be trusted with, and one way to spin either."""

from __future__ import annotations

import os
import time
from contextlib import suppress
from io import UnsupportedOperation

from rclpy.context import Context
from rclpy.executors import Executor, SingleThreadedExecutor, TimeoutException

from nao_gait.ros.base.middleware import rclpy_version
from nao_gait.runtime.waiting_executor import WaitingExecutor

EXECUTOR_VARIABLE = "NAO_GAIT_EXECUTOR"  # "default" asks for the executor that Humble has


def events_executor_works(version: tuple[int, ...]) -> bool:
    """Humble has none. Until 7.1.11, Jazzy's crashes on a service that is a coroutine, as `wake` is."""
    return (7, 1, 11) <= version < (8,) or version >= (9, 1, 2)


def new_executor(context: Context, direct: bool = False, in_real_time: bool = False) -> Executor:
    """The default executor takes several times as long for each message, so it is avoided where it can be.

    With `direct`, no topic is in the control path. A robot `in_real_time` then never waits for a long request.
    """
    if direct and in_real_time:
        return WaitingExecutor(context)
    if os.environ.get(EXECUTOR_VARIABLE) != "default" and events_executor_works(rclpy_version()):
        # It also needs a standard error that is a file, which it is not in a notebook.
        with suppress(ImportError, UnsupportedOperation):
            from rclpy.experimental import EventsExecutor

            return EventsExecutor(context=context)
    return WaitingExecutor(context) if direct else SingleThreadedExecutor(context=context)


def spin_once(executor: Executor, timeout: float) -> bool:
    """Run one callback, waiting at most `timeout` seconds for it. True if nothing else is known to be waiting."""
    if isinstance(executor, WaitingExecutor):
        return executor.run_ready(timeout)
    if not isinstance(executor, SingleThreadedExecutor):
        executor.spin_once(timeout)  # its spin() runs no callback in some builds
        return False
    # Whenever its timeout changes, the default executor starts over, and first offers each coroutine that is
    # still waiting. Taking that for the one callback would starve the control cycle during a wake or a goal.
    deadline, polled = time.monotonic() + timeout, []
    while True:
        try:
            task, _, _ = executor.wait_for_ready_callbacks(timeout_sec=timeout)
        except TimeoutException:
            return True
        task()
        if task.done():
            task.result()  # raises what the callback raised
            return False
        if task in polled and time.monotonic() > deadline:
            return True
        polled.append(task)
