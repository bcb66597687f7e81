"""rclpy's default executor, kept out of the control cycle.

Each look at whether it has work rebuilds its list of all subscriptions, services and timers, which on a NAO's
processor takes longer than the stages do. So a second thread waits in it, which costs nothing while nobody calls.
That thread also unpacks each request, which may be long, and serves the parameters. The other callbacks run in the
caller's thread, between two cycles. Subscriptions, which fire often, are polled.
"""

from __future__ import annotations

import queue
import threading
from typing import Any

from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from rclpy.subscription import Subscription

from nao_gait.ros.base.right_of_way import RIGHT_OF_WAY

_POLL = 0.01  # s
_LIVELY, _TURNS = 100, 4  # polls since the last message, and from one look at a silent topic to the next
_ROS_OWN_SERVICES = ("rcl_interfaces.", "type_description_interfaces.")


class WaitingExecutor(SingleThreadedExecutor):  # type: ignore[misc]
    def __init__(self, context: Context) -> None:
        super().__init__(context=context)
        self._offered: queue.SimpleQueue[Any] = queue.SimpleQueue()  # a task, or the exception that ended the wait
        self._go_on, self._ended = threading.Semaphore(0), False
        self._waiter = threading.Thread(target=self._wait, name="ros callbacks", daemon=True)
        self._polls = 0
        self._heard: dict[int, int] = {}  # at which poll, for each subscription

    def can_execute(self, entity: Any) -> bool:
        # The handlers of QoS events, which only log, would end the wait at each message too.
        return not (isinstance(entity, Subscription) or hasattr(entity, "event_type")) and bool(
            super().can_execute(entity)
        )

    def _make_handler(self, entity: Any, node: Any, take: Any, *more: Any) -> Any:
        """rclpy would leave the taking to the handler. Humble's has a further argument."""
        taken = take(entity)
        return super()._make_handler(entity, node, lambda _: taken, *more)

    def run_ready(self, timeout: float) -> bool:
        """Take messages from the subscriptions, and run one other callback. True if there was nothing to do."""
        if not self._waiter.ident:  # by now the nodes are made
            self._waiter.start()
        idle = not self._poll_some(bool(timeout))
        if self._offered.empty() and not (idle and timeout):
            return idle
        try:
            task = self._offered.get(timeout=min(timeout, _POLL))
        except queue.Empty:
            return idle
        if isinstance(task, Exception):
            raise task
        try:
            task()
        finally:
            self._go_on.release()
        if task.done():
            task.result()  # raises what the callback raised
        return False

    def shutdown(self, timeout_sec: float | None = None) -> bool:
        self._ended = True
        self._go_on.release()
        self.wake()
        if self._waiter.ident:
            self._waiter.join()
        while not self._offered.empty():
            if not isinstance(task := self._offered.get(), Exception):
                task.cancel()  # or Python warns of a coroutine that never ran
        return bool(super().shutdown(timeout_sec))

    def _poll_some(self, has_time: bool) -> bool:
        """Whether any had a message. Each poll takes time, so those that have long been silent take turns."""
        self._polls, found = self._polls + 1, False
        subscriptions = [subscription for node in self.get_nodes() for subscription in node.subscriptions]
        for index, subscription in enumerate(subscriptions):
            is_lively = self._polls - self._heard.get(id(subscription), 0) < _LIVELY
            if (has_time or is_lively or not (self._polls + index) % _TURNS) and self._poll(subscription):
                self._heard[id(subscription)], found = self._polls, True
        return found

    @staticmethod
    def _poll(subscription: Subscription) -> bool:
        with subscription.handle:
            taken = subscription.handle.take_message(subscription.msg_type, subscription.raw)
        if taken:
            subscription.callback(taken[0])
        return bool(taken)

    def _wait(self) -> None:
        """It stands still while a callback runs, so the two never touch the executor's lists together."""

        def ended() -> bool:
            return self._ended

        RIGHT_OF_WAY.give_way()
        try:
            while not self._ended:
                task, entity, _ = self.wait_for_ready_callbacks(condition=ended)
                if getattr(entity, "srv_type", type).__module__.startswith(_ROS_OWN_SERVICES):
                    task()
                    task.result()  # raises what the callback raised
                else:
                    self._offered.put(task)
                    self._go_on.acquire()
        except Exception as error:
            self._offered.put(error)
