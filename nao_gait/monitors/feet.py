"""Feet that feel nothing although they carry the robot, and cells that feel a load in the air."""

from __future__ import annotations

from collections.abc import Sequence

from nao_gait.findings import Fault, Finding, Findings
from nao_gait.model.joints import SIDES
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats, clamp
from nao_gait.signals import NO_FOOT, Activity

_SILENT, _ALL = 3.0, 0.7 * WEIGHT  # N on a foot that feels nothing, and on one that carries the whole robot
_NUMB_TIME, _UNEXPLAINED_TIME = 0.6, 0.22  # s without load, and of those with the weight not on the other foot either
# A foot whose shell rests on an edge is silent too: for a step or two, or for a whole stand that began so.
_CONFIRMED, _SETTLING = 2.0, 1.5  # s of silence that are worth a warning, and s from the last step
_BLIND_WALK = 0.7  # s for which a walk may go on without feeling the floor
BORNE = 0.4  # share of the weight on the knees, with which the robot is on its feet whatever the cells say
_OFFSET, _OFFSET_TIME = 3.0, 0.8  # N, and s


class FeetMonitor:
    def __init__(self, findings: Findings) -> None:
        self.numb = [False, False]
        self._findings, self._since_stepping, self._blind_for = findings, _SETTLING, 0.0
        self._silent_for, self._unexplained_for, self._suspect_for = [0.0, 0.0], [0.0, 0.0], [0.0, 0.0]
        self._offset_for = 0.0

    def completed(self, loads: Floats, stepping: bool) -> Floats:
        """What the other foot does not carry, a numb one does. In a step it waits out the other's bounce."""
        for side in SIDES if self.numb[0] != self.numb[1] else ():
            if self.numb[side] and self._silent_for[1 - side] < _NUMB_TIME:
                other = loads[1 - side]
                own = clamp(0.9 * WEIGHT - 2.0 * other if stepping else WEIGHT - other, 0.0, WEIGHT)
                return (other, own) if side else (own, other)
        return loads

    def update(
        self, dt: float, loads: Floats, borne: float, zeros: Sequence[float], now: Activity, raised: int = NO_FOOT
    ) -> None:
        """`loads` are as the cells feel them, and `borne` as the knees do. A `raised` foot has nothing to feel."""
        self._since_stepping = 0.0 if now.stepping else self._since_stepping + dt
        for side in SIDES:
            self._find_numb(dt * (now.stepping or side != raised), side, loads, borne, now)
        findings, is_blind = self._findings, max(loads) < _SILENT
        self._blind_for = self._blind_for + dt * (borne > BORNE and now.driven) if is_blind else 0.0
        if not is_blind:
            findings.end(Fault.FEET_NUMB)
        elif self._blind_for > (_BLIND_WALK if now.stepping else _CONFIRMED):
            findings.add(Finding(Fault.FEET_NUMB, stops=now.stepping))
        self._offset_for = self._offset_for + dt if max(zeros) > _OFFSET else 0.0
        if not self._offset_for:
            findings.end(Fault.CELL_OFFSET)
        elif self._offset_for > _OFFSET_TIME:
            findings.add(Finding(Fault.CELL_OFFSET, zeros.index(max(zeros)), max(zeros)))

    def _find_numb(self, dt: float, side: int, loads: Floats, borne: float, now: Activity) -> None:
        if loads[side] > _SILENT:
            self._silent_for[side] = self._unexplained_for[side] = self._suspect_for[side] = 0.0
            self.numb[side] = False
            self._findings.end(Fault.FOOT_NUMB, side)
            return
        self._silent_for[side] = silent_for = self._silent_for[side] + dt
        self._suspect_for[side] += dt * (now.stepping or self._since_stepping > silent_for + _SETTLING)
        self._unexplained_for[side] += dt * (loads[1 - side] < _ALL)
        is_felt_by_the_other = self._silent_for[1 - side] < min(silent_for - 0.1, _NUMB_TIME / 2.0)
        if silent_for > _NUMB_TIME and self._unexplained_for[side] > _UNEXPLAINED_TIME and is_felt_by_the_other:
            self.numb[side] |= now.driven and borne > BORNE
            if self.numb[side] and self._suspect_for[side] > _CONFIRMED:
                self._findings.add(Finding(Fault.FOOT_NUMB, side))
