"""The papers' results, run again. Each module has `run(folder)`, which draws its figures there and returns its rows."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Row(NamedTuple):
    what: str
    published: str
    ours: str


class Section(NamedTuple):
    title: str
    rows: list[Row]
    remark: str  # where and why ours differs


def in_parallel(function: Callable[..., T], cases: Iterable[tuple[Any, ...]]) -> dict[tuple[Any, ...], T]:
    """Each case is the function's arguments."""
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        jobs = {case: pool.submit(function, *case) for case in cases}
        return {case: job.result() for case, job in jobs.items()}
