"""Long jobs on all cores."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from multiprocessing import active_children, get_context, parent_process
from typing import TypeVar

from tqdm import tqdm

K = TypeVar("K")
T = TypeVar("T")


def _begin_work() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    """One that is killed cannot end its workers, which would wait for jobs for ever."""
    if parent := parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def workers() -> Iterator[ProcessPoolExecutor]:
    """One for each core. Ctrl-C is the caller's, and ends them."""
    others = set(active_children())
    pool = ProcessPoolExecutor(None, get_context("spawn"), _begin_work)
    try:
        yield pool
    except KeyboardInterrupt:
        for worker in set(active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def run_all(jobs: Mapping[K, Callable[[], T]], title: str) -> dict[K, T]:
    """In parallel, with a progress bar on a terminal."""
    with workers() as pool:
        futures = {key: pool.submit(job) for key, job in jobs.items()}
        for _ in tqdm(as_completed(futures.values()), title, len(jobs), leave=False, disable=None):
            pass
        return {key: future.result() for key, future in futures.items()}
