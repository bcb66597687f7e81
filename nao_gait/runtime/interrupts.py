"""Signals at moments that suit us. A KeyboardInterrupt inside an import or inside rclpy comes out as another error."""

from __future__ import annotations

import math
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType

ECHO = 1.0  # s within which a signal is the same one again, as ros2 launch passes a Ctrl-C on
_RETRY = 0.05  # s


@contextmanager
def _handling(number: int, handler: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    """A handler that is set meanwhile stays."""
    before = signal.getsignal(number)
    if before is not None and threading.current_thread() is threading.main_thread():
        signal.signal(number, handler)
    try:
        yield
    finally:
        if signal.getsignal(number) is handler:
            signal.signal(number, before)


@contextmanager
def noting(*numbers: int) -> Iterator[list[int]]:
    """These signals do nothing but join the list."""
    noted: list[int] = []
    with ExitStack() as stack:
        for number in numbers:
            stack.enter_context(_handling(number, lambda number, _: noted.append(number)))
        yield noted


@contextmanager
def uninterrupted() -> Iterator[None]:
    """A Ctrl-C takes effect at the end of this block."""
    with noting(signal.SIGINT) as noted:
        yield
    if noted:
        signal.raise_signal(signal.SIGINT)


@contextmanager
def clean_interrupts() -> Iterator[None]:
    """Ctrl-C raises KeyboardInterrupt as usual, but only after an import has ended, and not again for its echo."""
    raised, retries = -math.inf, list[threading.Timer]()
    ignored = signal.getsignal(signal.SIGINT) is signal.SIG_IGN  # as in a script's background job

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal raised
        if ignored or time.monotonic() - raised < ECHO:
            return
        if any(caller.f_code.co_filename.startswith("<frozen importlib") for caller, _ in traceback.walk_stack(frame)):
            retries.append(threading.Timer(_RETRY, os.kill, (os.getpid(), number)))
            retries[-1].start()
        else:
            raised = time.monotonic()
            raise KeyboardInterrupt

    with _handling(signal.SIGINT, interrupt):
        try:
            yield
        finally:
            for retry in retries:
                retry.cancel()
