"""Footsteps as a table: side, x, y and yaw, one step in each row."""

from __future__ import annotations

import math
from pathlib import Path

from nao_gait.errors import FileError
from nao_gait.gait.step_check import SIDE_NAMES
from nao_gait.reading.table import Row, read_table
from nao_gait.signals import Footstep

_FARTHEST = 0.5  # m


def read_footsteps(path: Path) -> list[Footstep]:
    """Raises FileError, which names the file and the line."""
    try:
        return [_step(row) for row in read_table(path, ("side", "x", "y"), ("yaw",))]
    except FileError as error:
        raise FileError(f"{path}: {error}") from None


def _step(row: Row) -> Footstep:
    if (side := row.cells["side"].lower()) not in SIDE_NAMES:
        raise FileError(f"line {row.line}: side is {side!r}; use left or right")
    x, y = (row.number(name, -_FARTHEST, _FARTHEST, "m") for name in "xy")
    return Footstep(SIDE_NAMES[side], x, y, row.number("yaw", -math.pi / 2, math.pi / 2, "rad"))
