"""All that only reruns a paper. No walk imports it.

`hips`, `pendulum`, `natural`, `swing` and `balance` each have `run(folder)`, which draws there and returns the tables.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from nao_gait.parallel import run_all

T = TypeVar("T")


class Row(NamedTuple):
    what: str
    published: str
    ours: str


class Comparison(NamedTuple):
    """A row of a walk in physics, where our additions to a paper's method change the result."""

    what: str
    published: str
    papers_method: str
    our_defaults: str


HEADINGS = {Row: ("", "Published", "Ours"), Comparison: ("", "Published", "The paper's method", "Our defaults")}


class Section(NamedTuple):
    title: str
    rows: Sequence[Row | Comparison]
    remark: str  # where and why ours differs


def in_parallel(function: Callable[..., T], cases: Iterable[tuple[Any, ...]]) -> dict[tuple[Any, ...], T]:
    """Each case is the function's arguments."""
    return run_all({case: partial(function, *case) for case in cases}, "walks")
