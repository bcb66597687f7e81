"""A table with named columns, as a spreadsheet or an editor saves it."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from nao_gait.errors import FileError
from nao_gait.reading.text import MAX_BYTES, read_text

_DELIMITERS = ",;\t|"
_TITLE_LINES = 10
_NOTES = ("note", "notes", "comment", "comments", "remark", "remarks")  # columns for people only
_THOUSANDS = re.compile(r"[1-9],\d{3}")
_COMMENT = re.compile(r'\s*"?#(?!N/A|NV\b|[A-Z/0]+[!?]|#+[,;\t|])')  # but not a spreadsheet's error, such as #DIV/0!
_NUMBER = re.compile(r"[-+]?[\d.,]+")


class Row(NamedTuple):
    line: int
    cells: dict[str, str]

    def number(self, column: str, low: float, high: float, unit: str) -> float:
        """An empty cell is zero. A comma is a decimal one, unless the range allows it to mark thousands."""
        text, where = self.cells.get(column, ""), f"line {self.line}: {column} is"
        if high >= 1000.0 and _THOUSANDS.fullmatch(text):
            raise FileError(f"{where} {text!r}, which can be read in two ways; write it without the comma")
        try:
            value = float(text.replace(",", ".").replace("\N{MINUS SIGN}", "-") or 0.0)
        except ValueError:
            value = math.nan
        if math.isnan(value):
            raise FileError(f"{where} {text!r}, which is not a number")
        if not low <= value <= high:
            raise FileError(f"{where} {text or 'empty'}, which is out of range; use {low:.4g} to {high:.4g} {unit}")
        return value


def _split(lines: Sequence[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":  # any run of blanks, as in columns that are lined up
        lines = [" ".join(line.split()) for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, [cell.strip() for cell in row]
    except csv.Error as error:
        raise FileError(f"line {reader.line_num}: {error}") from None


def read_table(
    path: Path, required: Sequence[str], optional: Sequence[str] = (), most_bytes: int = MAX_BYTES
) -> list[Row]:
    """The header is the first line that names the first required column. Raises FileError, without the file's name."""
    lines = ["" if _COMMENT.match(line) else line for line in read_text(path, most_bytes).content.split("\n")]
    known = [*required, *optional]
    delimiter, header_line, names = _header(lines, known)
    for name in filter(None, names):
        if name not in known and name not in _NOTES:
            nearest = get_close_matches(name, known, 1, 0)[0]
            raise FileError(f"unknown column {name!r}; the nearest is {nearest!r}, of {', '.join(known)}")
        if names.count(name) > 1:
            raise FileError(f"the column {name!r} stands twice")
    if missing := [name for name in required if name not in names]:
        raise FileError(f"lacks the column {missing[0]!r}")
    rows = []
    for line, cells in _split(lines[header_line:], delimiter):
        if any(cells):
            if any(cell for index, cell in enumerate(cells) if index >= len(names) or not names[index]):
                hint = "; decimal commas need semicolons between cells" * (delimiter == ",")
                raise FileError(f"line {header_line + line} has more cells than columns{hint}")
            if len(cells) <= max(index for index, name in enumerate(names) if name):
                hint = "; separate them as in the header" * (len(cells) == 1)
                raise FileError(f"line {header_line + line} has too few cells{hint}")
            rows.append(Row(header_line + line, dict(zip(names, cells))))
    return rows


def _header(lines: list[str], known: Sequence[str]) -> tuple[str, int, list[str]]:
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip(_DELIMITERS + " ")]
    top = filled[:_TITLE_LINES]
    marked = [(n, mark) for n, line in top for mark in sorted(_DELIMITERS, key=line.count, reverse=True)]
    # A title has spaces too, and may have a column's name among its words. So spaces come last, best match first.
    shares = {n: fmean(name in known for name in _names(line, " ") or [""]) for n, line in top}
    spaced = [(n, " ") for n in sorted(shares, key=lambda n: -shares[n]) if shares[n] >= 0.5]
    for number, delimiter in marked + spaced:
        if known[0] in (names := _names(lines[number - 1], delimiter)):
            _refuse_rows([entry for entry in filled if entry[0] < number], delimiter)
            return delimiter, number, names
    raise FileError(f"has no header with the column {known[0]!r}; begin it with a line such as {','.join(known)}")


def _names(line: str, delimiter: str) -> list[str]:
    return [cell.lower() for _, cells in _split([line], delimiter) for cell in cells]


def _refuse_rows(titles: list[tuple[int, str]], delimiter: str) -> None:
    """What is above the header is passed over, so it must not be data."""
    for number, line in titles:
        cells = _names(line, delimiter)
        numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)
        if numbers > 1 and (delimiter != " " or numbers >= len(cells) - 1):  # spaces also split "Lab 2, try 3"
            raise FileError(f"line {number} has numbers, but is above the header")
