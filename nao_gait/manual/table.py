"""A table whose entries are yet to be measured, and its Markdown."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from textwrap import fill
from typing import NamedTuple

import numpy as np

from nao_gait.benchmarks.figure import Cell
from nao_gait.benchmarks.intervals import UNKNOWN, Summary, difference, summary
from nao_gait.benchmarks.runs import Runs

_WIDTH = 150


class Entry(NamedTuple):
    cells: Sequence[Cell]
    text: Callable[[Runs], str]


class Table(NamedTuple):
    method: str
    head: Sequence[str]
    rows: Sequence[Sequence[Entry | str]]

    @property
    def cells(self) -> list[Cell]:
        return [cell for row in self.rows for entry in row if isinstance(entry, Entry) for cell in entry.cells]

    def markdown(self, runs: Runs) -> str:
        rows = [[entry.text(runs) if isinstance(entry, Entry) else entry for entry in row] for row in self.rows]
        head, *body = (f"| {' | '.join(row)} |".replace("|  ", "| ") for row in (self.head, *rows))
        method = fill(self.method, _WIDTH, break_on_hyphens=False, break_long_words=False)
        return "\n".join((method, "", head, "|---" * len(self.head) + "|", *body))


def _decimals(size: float, digits: int) -> int:
    return max(digits - 1 - math.floor(math.log10(size)), 0) if size > 0.0 else 0


def _text(found: Summary, scale: float = 1.0, sign: str = "", digits: int = 3) -> str:
    """No more digits than the interval warrants."""
    value, reach = scale * found.value, scale * (found.high - found.low) / 2.0
    if math.isnan(value):
        number = "none"
    elif reach > 0.0:
        of_the_reach = _decimals(reach / 2.0, 1)  # so a leading 1 gets a second digit
        decimals = min(of_the_reach, _decimals(max(abs(value), reach), 4))
        number = f"{round(value, decimals) + 0.0:{sign}.{decimals}f} ± {reach:.{decimals}f}"
    else:
        number = f"{round(value, _decimals(abs(value), digits)):{sign}g}"
    bounded = f"{number} within the search" if found.bound == UNKNOWN else f"{found.bound} {number}".strip()
    return bounded + f" ({found.falls} fell)" * bool(found.falls)


def value(cell: Cell, digits: int = 3) -> Entry:
    """By the cell's own statistic."""
    return Entry([cell], lambda runs: _text(summary(cell.figure, runs.values(cell), cell.statistic), digits=digits))


def mean(cell: Cell) -> Entry:
    """For a yes or no, that is how many runs said yes."""
    if cell.figure.yes:
        return Entry([cell], lambda runs: f"{np.count_nonzero(runs.values(cell))} of {len(cell.seeds)}")
    return value(cell._replace(statistic=np.mean))


def rate(cell: Cell) -> Entry:
    """Of a yes or no, with its interval."""

    def interval(runs: Runs) -> str:
        found = summary(cell.figure, runs.values(cell))
        return " to ".join(f"{float(f'{100 * end / cell.figure.yes:.2g}'):g}" for end in (found.low, found.high))

    return joined("{} ({} %)", mean(cell), Entry([cell], interval))


def gain(without: Cell, with_it: Cell) -> Entry:
    """Paired. That of two rates is in points of a percentage."""
    figure = with_it.figure

    def text(runs: Runs) -> str:
        found = difference(figure, runs.values(without), runs.values(with_it))
        return _text(found, 100.0 / figure.yes, "+") + " %" if figure.yes else _text(found, sign="+")

    return Entry([without, with_it], text)


def unless_equal(form: str, first: Entry, second: Entry) -> Entry:
    """As `joined`, or only the first if both say the same."""
    both = joined(form, first, second)
    return both._replace(text=lambda runs: (first if first.text(runs) == second.text(runs) else both).text(runs))


def joined(form: str, *entries: Entry) -> Entry:
    """`form` has a {} for each entry, or is what stands between them."""
    form = form if "{}" in form else form.join(["{}"] * len(entries))
    return Entry(
        [cell for entry in entries for cell in entry.cells],
        lambda runs: form.format(*(entry.text(runs) for entry in entries)),
    )
