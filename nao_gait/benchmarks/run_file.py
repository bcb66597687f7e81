"""The CSV file with a row for each run, from which an interrupted measurement goes on."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from nao_gait.errors import FileError, UserError
from nao_gait.reading import table
from nao_gait.resources import write_whole

MOST_ROWS = 100_000
_MOST_BYTES = 300 * MOST_ROWS
AT_LEAST = "at least"


class Row(NamedTuple):
    variant: str
    figure: str
    seed: int
    value: float
    bound: str  # AT_LEAST for a value at the end of its search, or empty
    fingerprint: str


def read_rows(path: Path) -> list[Row]:
    """Raises FileError, which names the file."""
    try:
        return [_row(row) for row in table.read_table(path, Row._fields[:4], Row._fields[4:], _MOST_BYTES)]
    except FileError as error:
        raise FileError(f"{path} is no file of runs: {error}") from None


def _row(row: table.Row) -> Row:
    cells = row.cells
    try:
        seed, value = int(cells["seed"]), float(cells["value"].replace(",", ".") or "nan")
    except ValueError:
        raise FileError(f"line {row.line}: the seed and the value have to be numbers") from None
    return Row(cells["variant"], cells["figure"], seed, value, cells.get("bound", ""), cells.get("fingerprint", ""))


def write_rows(path: Path, rows: Iterable[Row]) -> None:
    """Whole or not at all. Raises UserError."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([Row._fields, *rows])
    try:
        write_whole(path, text.getvalue().encode())
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}") from None
