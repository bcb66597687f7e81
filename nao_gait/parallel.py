"""Long jobs on all cores."""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from multiprocessing import active_children, get_context
from typing import TypeVar

from tqdm import tqdm

K = TypeVar("K")
T = TypeVar("T")


@contextmanager
def workers() -> Iterator[ProcessPoolExecutor]:
    """One for each core. Ctrl-C is the caller's, and ends them."""
    others = set(active_children())
    pool = ProcessPoolExecutor(None, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN))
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
