"""Checks animations for a `Walker` without ROS, and keeps that work out of a physical robot's cycle."""

from __future__ import annotations

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from nao_gait.behaviour.performances import Checked, Performance, refused
from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.client.state import CHECKING, latest
from nao_gait.errors import UserError
from nao_gait.gait.goals import Ending, Outcome
from nao_gait.ros.base.right_of_way import RIGHT_OF_WAY


class _Waiting(NamedTuple):
    number: int
    stops: int  # the supervisor's count when it was asked for
    check: Future[Checked]


class Rehearsals:
    def __init__(self, supervisor: Supervisor, in_real_time: bool) -> None:
        self.performances: dict[int, Performance] = {}  # the latest ones, by number
        self._supervisor, self._in_real_time = supervisor, in_real_time
        self._worker = ThreadPoolExecutor(1, "rehearsals", RIGHT_OF_WAY.give_way if in_real_time else None)
        self._waiting: deque[_Waiting] = deque()
        if in_real_time:  # starting the thread would hold a cycle up
            self._worker.submit(bool)

    def keep(self, number: int, performance: Performance) -> int:
        self.performances = dict(latest([*self.performances.items(), (number, performance)], lambda kept: kept[1].done))
        return number

    def play(self, number: int, animation: str) -> int:
        check = self._worker.submit(self._supervisor.checking(animation))
        self._waiting.append(_Waiting(number, self._supervisor.stops, check))
        return self.keep(number, Performance(CHECKING))

    def hand_over(self) -> None:
        """Call between two cycles. A simulator waits for the check."""
        while self._waiting and (self._waiting[0].check.done() or not self._in_real_time):
            number, stops, check = self._waiting.popleft()
            if (asked := self.performances.get(number)) and stops != self._supervisor.stops:
                asked.end(Outcome.ABORTED, "asked to stop", Ending.CANCELLED)
            if asked and not asked.done:
                try:
                    self.performances[number] = self._supervisor.play(check.result())
                except UserError as error:
                    self.performances[number] = refused(error)

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)
