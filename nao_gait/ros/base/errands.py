"""Work that is too long for the time between two cycles, done in a thread of its own."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from concurrent import futures
from functools import partial
from typing import Any, TypeVar

from rclpy.node import Node
from rclpy.task import Future

from nao_gait.errors import UserError
from nao_gait.ros.base.right_of_way import RIGHT_OF_WAY
from nao_gait.ros.base.waiting import WATCH_CLOCK

_T = TypeVar("_T")
_WATCH = 0.5  # s between looks at the results while no frames come
_MOST_WAITING = 50


class Errands:
    """Results are handed over in the node's own thread, in the order of the calls, so that none overtakes another."""

    def __init__(self, node: Node, in_real_time: bool) -> None:
        """A simulator waits for the node, and so all is done at once."""
        self._node, self._in_real_time = node, in_real_time
        self._worker = futures.ThreadPoolExecutor(1, "errands", RIGHT_OF_WAY.give_way)
        self._waiting: deque[tuple[futures.Future[Any], Callable[[Callable[[], Any]], object]]] = deque()
        self._watch = node.create_timer(_WATCH, self.hand_over, clock=WATCH_CLOCK)
        self._watch.cancel()
        if in_real_time:  # starting the thread would hold a cycle up
            self._worker.submit(bool)

    def run(self, work: Callable[[], _T], then: Callable[[Callable[[], _T]], object], is_short: bool = False) -> None:
        """`work` must change nothing. `then` gets a function that gives its result, or raises what it has raised."""
        if not self._in_real_time or (is_short and not self._waiting):
            then(work)
        elif len(self._waiting) >= _MOST_WAITING:
            then(_refuse)
        else:
            self._waiting.append((self._worker.submit(work), then))
            self._watch.reset()

    async def result(
        self, work: Callable[[], _T], finish: Callable[[_T], Any] = lambda result: result, is_short: bool = False
    ) -> Any:
        """As `run`, for a coroutine. It gives what `finish` makes of the result, which is called in its turn."""
        over = Future(executor=self._node.executor)
        self.run(work, partial(self._settle, over, finish), is_short)
        return over.result() if over.done() else await over

    def hand_over(self) -> None:
        """Call in each cycle."""
        while self._waiting and self._waiting[0][0].done():
            done, then = self._waiting.popleft()
            if not self._waiting:
                self._watch.cancel()
            then(done.result)

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)

    def _settle(self, over: Future, finish: Callable[[_T], Any], result: Callable[[], _T]) -> None:
        try:
            over.set_result(finish(result()))
        except UserError as error:
            over.set_exception(error)
        self._node.executor.wake()  # the default executor does not notice by itself


def _refuse() -> Any:
    raise UserError(f"{_MOST_WAITING} earlier calls are still being checked; send them more slowly")
