"""Waiting in a coroutine, so that the control cycle goes on meanwhile."""

from __future__ import annotations

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.task import Future

_STEADY = Clock(clock_type=ClockType.STEADY_TIME)  # use_sim_time can stop the node's own
WATCH_CLOCK = Clock(clock_type=ClockType.STEADY_TIME)  # another, as rclpy warns from eight timers on one clock


async def pause(node: Node, seconds: float, until: Future | None = None) -> None:
    """For so long, or until that future is done."""
    over, executor = Future(executor=node.executor), node.executor

    def end(_: object = None) -> None:
        if not over.done():
            over.set_result(None)
            executor.wake()  # the default executor does not notice by itself

    timer = node.create_timer(seconds, end, clock=_STEADY, callback_group=ReentrantCallbackGroup())
    if until is not None:
        until.add_done_callback(end)
    await over
    node.destroy_timer(timer)
