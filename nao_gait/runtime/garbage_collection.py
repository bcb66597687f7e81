"""Python's garbage collection, moved to where it delays no command."""

from __future__ import annotations

import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager

_YOUNG_EVERY = 4  # cycles; the fewer objects are new, the shorter a collection
_FULL_EVERY = 60.0  # s, while the motors are off
_FULL_AT_LEAST = 1800.0  # s; it can cost a cycle or two, but a robot that never rests must not run out of memory


class Collector:
    def __init__(self) -> None:
        self._last_full, self._cycles = time.monotonic(), 0

    def collect(self, motors_on: bool) -> None:
        """Call after a cycle's command has left."""
        self._cycles += 1
        if time.monotonic() - self._last_full > (_FULL_AT_LEAST if motors_on else _FULL_EVERY):
            gc.collect()
            self._last_full = time.monotonic()
        elif not self._cycles % _YOUNG_EVERY:
            gc.collect(1)


@contextmanager
def collecting_by_hand() -> Iterator[Collector]:
    gc.collect()
    gc.freeze()  # a full collection over all that has been imported would cost many cycles
    gc.disable()
    try:
        yield Collector()
    finally:
        gc.enable()
