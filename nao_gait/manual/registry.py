"""What the tables' definitions share. Their numbers of runs are what 90 minutes allow for all of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from nao_gait.benchmarks.figure import Cell
from nao_gait.benchmarks.parts import Bench
from nao_gait.manual.table import Table
from nao_gait.parameters import files

TABLES: dict[str, Callable[[], Table]] = {}
BUILDS = ("`nominal`", "`worn`")


def table(function: Callable[[], Table]) -> Callable[[], Table]:
    """A page names it with hyphens."""
    TABLES[function.__name__.replace("_", "-")] = function
    return function


def bench(runs: int = 0, build: str = "") -> Bench:
    return Bench(files.load(), runs=runs, build=build)


def command(part: str, runs: int = 0, more: str = "") -> str:
    return f"`nao-gait bench --only {part}{f' --runs {runs}' * bool(runs)}{more}`"


def figure_title(row: Mapping[str, Cell]) -> str:
    return next(iter(row.values())).figure.title
