"""Keeps this process's other threads out of the control cycle.

Python shares its time evenly between the threads that want it, and each change of thread can cost a time slice. So a
thread that gives way runs only from the end of a cycle's work until just before the next frame is due. It waits at its
next function call.
"""

from __future__ import annotations

import math
import sys
import threading
import time

_SWITCH_INTERVAL = 0.0002  # s that the control cycle waits for Python's lock; Python's own 5 ms are half a cycle
_MARGIN = 0.0005  # s before a frame is due; a slow processor has little more than that to spare
_IDLE = 0.0005  # s between two cycles, from which the second has waited for its frame
_LONGEST_WAIT, _LEAST_TURN = 0.1, 0.003  # s, so that `rest` gets through on a computer that is never idle


class _RightOfWay:
    def __init__(self) -> None:
        self._open_until, self._turn_ends = math.inf, 0.0
        self._period = self._due = self._ended = 0.0
        self._opened, self._waiting = threading.Condition(), 0

    def cycle(self, period: float) -> _RightOfWay:
        """A context for the work on one frame."""
        self._period = period
        return self

    def __enter__(self) -> None:
        now, self._open_until = time.monotonic(), 0.0
        self._due = (now if now - self._ended > _IDLE else min(now, self._due)) + self._period

    def __exit__(self, *_: object) -> None:
        self._open_until = self._due - _MARGIN
        if self._waiting:
            with self._opened:
                self._opened.notify_all()
        self._ended = time.monotonic()

    def give_way(self) -> None:
        """For the calling thread, from now on."""
        sys.setswitchinterval(_SWITCH_INTERVAL)
        sys.settrace(self._wait)

    def _wait(self, *_: object) -> None:
        if (start := time.monotonic()) < self._open_until or start < self._turn_ends:
            return
        with self._opened:
            self._waiting += 1
            while (now := time.monotonic()) >= max(self._open_until, self._turn_ends):
                if now - start > _LONGEST_WAIT:
                    self._turn_ends = now + _LEAST_TURN
                elif not self._opened.wait(2.0 * self._period):
                    self._open_until = math.inf  # no frames come, or the cycle waits for a lock that this thread holds
            self._waiting -= 1


RIGHT_OF_WAY = _RightOfWay()
