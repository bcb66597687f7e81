"""Keeps this process's other threads out of the control cycle.

Python shares its time evenly between the threads that want it, so one long job would double every cycle. A thread
that gives way instead waits, at its next function call, until the cycle is over.
"""

from __future__ import annotations

import sys
import threading
import time

_SWITCH_INTERVAL = 0.0002  # s that the control cycle waits for Python's lock; Python's own 5 ms are half a cycle
_LONGEST_WAIT = 0.015  # s; the cycle may itself be waiting for a lock that this thread holds
_LEAST_TURN = 0.0003  # s, so that `rest` gets through on a computer that is never idle


class _RightOfWay:
    """A context manager for the control cycle's work."""

    def __init__(self) -> None:
        self._lock, self._is_held, self._turn_ends = threading.Lock(), False, 0.0

    def __enter__(self) -> None:
        self._is_held = self._is_held or self._lock.acquire(blocking=False)

    def __exit__(self, *_: object) -> None:
        if self._is_held:
            self._is_held = False
            self._lock.release()

    def give_way(self) -> None:
        """For the calling thread, from now on."""
        sys.setswitchinterval(_SWITCH_INTERVAL)
        sys.settrace(self._wait)

    def _wait(self, *_: object) -> None:
        if self._is_held and time.monotonic() > self._turn_ends:
            if self._lock.acquire(timeout=_LONGEST_WAIT):
                self._lock.release()
                self._turn_ends = time.monotonic() + _LEAST_TURN
            else:
                self._turn_ends = time.monotonic() + _LONGEST_WAIT


RIGHT_OF_WAY = _RightOfWay()
