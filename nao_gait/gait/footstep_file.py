"""Footsteps as a table: side, x, y and yaw, one step in each row."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from nao_gait.errors import FileError
from nao_gait.gait.step_check import SIDE_NAMES, STEP_FRAME, FootstepError
from nao_gait.reading.table import Row, read_table
from nao_gait.signals import Footstep

_FARTHEST = 0.5  # m


def read_footsteps(path: Path) -> list[Footstep]:
    """Raises FileError, which names the file and the line."""
    with footsteps_from(path) as steps:
        return steps


@contextmanager
def footsteps_from(path: Path) -> Iterator[list[Footstep]]:
    """As `read_footsteps`. If a step is refused within the block, that error names the file and the line too."""
    try:
        rows = read_table(path, ("side", "x", "y"), ("yaw",))
        steps = [_step(row) for row in rows]
    except FileError as error:
        raise FileError(f"{path}: {error}") from None
    try:
        yield steps
    except FootstepError as error:
        where = f"line {rows[error.index].line}: the step " if error.index >= 0 else ""
        raise FileError(f"{path}: {where}{error.cause}") from None


def _step(row: Row) -> Footstep:
    if (side := row.cells["side"].lower()) not in SIDE_NAMES:
        raise FileError(f"line {row.line}: side is {side!r}; use left or right")
    x, y = (row.number(name, -_FARTHEST, _FARTHEST, f"m; {STEP_FRAME}") for name in "xy")
    return Footstep(SIDE_NAMES[side], x, y, row.number("yaw", -math.pi / 2, math.pi / 2, f"rad; {STEP_FRAME}"))
