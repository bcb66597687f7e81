"""Footsteps as a table: side, x, y and yaw, one step in each row."""

from __future__ import annotations

import csv
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.gait.step_check import SIDE_NAMES
from nao_gait.signals import Footstep

_COLUMNS = ["side", "x", "y", "yaw"]


def read_footsteps(path: Path) -> list[Footstep]:
    """Raises UserError, which names the file and the line."""
    try:
        rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
    except (OSError, ValueError, csv.Error) as error:
        raise UserError(f"{path}: {getattr(error, 'strerror', error)}") from None
    steps = []
    for line, row in enumerate(rows, 1):
        cells = [cell.strip().lower() for cell in row]
        if any(cells) and cells != _COLUMNS:
            try:
                side, x, y, yaw = cells
                steps.append(Footstep(SIDE_NAMES[side], float(x), float(y), float(yaw)))
            except (KeyError, ValueError):
                raise UserError(
                    f"{path}, line {line}: expected left or right, then x, y and yaw in m and rad"
                ) from None
    return steps
