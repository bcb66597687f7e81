"""Force cells that are stuck. Such a cell is left out."""

from __future__ import annotations

import math

from nao_gait.findings import Fault, Finding, Findings
from nao_gait.numerics import Floats
from nao_gait.sensing.repeats import Repeats

_SILENT, _SATURATED = 2.0, 48.0  # N as read
# Seconds for which a cell may repeat its value. Some robots read exactly zero in the air.
_LOADED_STEPPING, _LOADED_STANDING, _AT_ITS_END, _SILENT_STEPPING = 0.055, 2.0, 0.25, 3.0
_LEAP = 3.0  # N; a cell that leaps and then repeats itself is stuck even in a stand
_CONFIRMED = 0.4  # s after which a stuck cell is worth a warning


class CellCheck:
    def __init__(self, findings: Findings) -> None:
        self._findings, self._repeats = findings, Repeats(8)
        self._stuck: set[int] = set()
        self._stepped = 0.0  # s

    def check(self, raw: Floats) -> Floats:
        """The forces to use in this cycle."""
        return tuple(0.0 if cell in self._stuck else force for cell, force in enumerate(raw)) if self._stuck else raw

    def review(self, raw: Floats, dt: float, stepping: bool) -> None:
        repeats, findings = self._repeats, self._findings
        repeats.update(raw, dt)
        self._stepped = self._stepped + dt if stepping else 0.0
        if not self._stuck and max(repeats.unchanged) < _LOADED_STEPPING:
            return
        for cell, (force, time, leap) in enumerate(zip(raw, repeats.unchanged, repeats.leaps)):
            if not time:
                self._stuck.discard(cell)
                findings.end(Fault.CELL_STUCK, cell)
            elif time > self._patience(force, stepping or abs(leap) > _LEAP):
                self._stuck.add(cell)
        feet = [[cell for cell in self._stuck if cell // 4 == side] for side in (0, 1)]
        for cell in [cell for cells in feet if len(cells) <= 2 for cell in cells]:  # more make a numb foot
            if repeats.unchanged[cell] > _CONFIRMED:
                findings.add(Finding(Fault.CELL_STUCK, cell, raw[cell]))
        if min(map(len, feet)) <= 2:
            findings.end(Fault.FEET_FROZEN)
        elif stepping:
            findings.add(Finding(Fault.FEET_FROZEN, stops=True))

    def _patience(self, force: float, should_change: bool) -> float:
        if force < _SILENT:
            return _SILENT_STEPPING if self._stepped > _SILENT_STEPPING else math.inf
        return _AT_ITS_END if force > _SATURATED else _LOADED_STEPPING if should_change else _LOADED_STANDING
