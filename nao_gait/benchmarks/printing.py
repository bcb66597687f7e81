"""Figures as text for a terminal."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import zip_longest

from nao_gait.benchmarks.intervals import UNKNOWN, Summary


def value_text(summary: Summary, sign: str = "") -> str:
    if summary.bound == UNKNOWN:
        return f"{summary.value:{sign}.4g}, as far as the search went"
    return "none" if math.isnan(summary.value) else f"{summary.bound} {summary.value:{sign}.4g}".strip()


def interval_text(summary: Summary, sign: str = "") -> str:
    return "" if math.isnan(summary.low) else f"{summary.low:{sign}.4g} to {summary.high:{sign}.4g}"


def falls_text(summary: Summary) -> str:
    return f"without {summary.falls} that fell" if summary.falls else ""


def aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    return "\n".join("   ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip() for row in rows)
