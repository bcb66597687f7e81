"""The force cells, against the robot's weight and the phase of its gait. The walk can do without those of one foot."""

from __future__ import annotations

import math

from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import SIDES
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats, clamp
from nao_gait.retired.plausibility.findings import Findings
from nao_gait.retired.plausibility.situation import Situation
from nao_gait.signals import NO_DATA

_FEET = ("left", "right")
_SILENT = 2.0  # N as read, on a cell or a foot that carries nothing
_SATURATED = 48.0  # N
# Seconds for which a cell may repeat its value:
_LOADED_STEPPING, _LOADED_STANDING, _AT_ITS_END, _SILENT_STEPPING = 0.055, 2.0, 0.25, 3.0
_LEAP = 3.0  # N; a cell that leaps and then repeats itself is stuck even in a stand
_CONFIRMED = 0.4  # s after which a stuck cell is worth a warning
_STRIDE = 0.65  # s of stepping in which each foot is surely lifted
_OFFSET, _NAMED_OFFSET = 2.4, 3.0  # N left on a lifted foot that are taken off, and on one cell that are warned of
_NUMB_TIME, _UNEXPLAINED_TIME = 0.6, 0.22  # s without load, and of those with the weight not on the other foot either
# A foot whose shell rests on an edge is silent too: for a step or two, or for a whole stand that began so.
_NUMB_CONFIRMED, _SETTLING = 2.0, 1.5  # s of silence that are worth a warning, and s from the last step
_ALOFT_SHARE, _ALOFT_TIME = 0.55, 0.12  # of the usual load, for so many s
_CARRIED_SHARE, _CARRIED_TIME = 0.7, 0.4  # the same, for a robot that stands on its cells


class _Foot:
    def __init__(self) -> None:
        self.alone = 0.0  # N that it reads when it carries the whole robot
        self.usual = 0.0  # N that it reads in a stand
        self.silent_for = self.unexplained_for = self.suspect_for = 0.0
        self.longest_repeat = 0.0  # s; some robots read exactly zero in the air
        self.numb = False


class CellCheck:
    def __init__(self, findings: Findings) -> None:
        self._findings, self._feet = findings, (_Foot(), _Foot())
        self._raw: Floats = (math.nan,) * 8
        self._unchanged, self._leapt, self._stuck = [0.0] * 8, [False] * 8, [False] * 8
        self._offsets: Floats = (0.0,) * 8
        self._lowest, self._stepped = [math.inf] * 8, 0.0
        self._light_for, self._aloft = 0.0, math.nan  # the second is the least load since it was picked up
        self._carried_for, self._since_stepping = 0.0, math.inf
        self._corrects = self._stepping = False

    def check(self, raw: Floats) -> Floats:
        """The forces to use in this cycle."""
        if not self._corrects:
            return raw
        if not math.isnan(self._aloft):
            return (0.0,) * 8
        cells = self._cleaned(raw)
        for side, foot in enumerate(self._feet):
            if foot.numb and not (other := self._feet[1 - side]).numb and other.silent_for < _NUMB_TIME:
                # What the other foot does not carry, this one does. In a step it waits out the other's bounce.
                carried = sum(cells[4 - 4 * side : 8 - 4 * side]) / (other.alone or 0.7 * WEIGHT)
                load = (foot.alone or 0.7 * WEIGHT) * clamp(
                    0.9 - 2.0 * carried if self._stepping else 1.0 - carried, 0.0, 1.0
                )
                cells[4 * side : 4 * side + 4] = [load / 4.0] * 4
        return tuple(cells)

    def review(self, raw: Floats, now: Situation) -> None:
        if not now.live:
            return
        self._stepping, self._since_stepping = now.stepping, 0.0 if now.stepping else self._since_stepping + now.dt
        repeats = [min(self._unchanged[:4]), min(self._unchanged[4:])]
        self._find_stuck(raw, now)
        self._find_offsets(raw, now)
        cells = self._cleaned(raw)
        loads = sum(cells[:4]), sum(cells[4:])
        for side in SIDES:
            self._find_numb(side, loads, repeats[side], now)
        self._find_aloft(loads, now)
        self._raw, (left, right) = raw, self._feet
        if min(sum(self._stuck[:4]), sum(self._stuck[4:])) <= 2:
            self._findings.withdraw("cells")
        elif now.stepping:
            self._findings.report("cells", f"{NO_DATA} the foot force sensors: both feet's are frozen", stops=True)
        self._corrects = any(self._stuck) or any(self._offsets) or left.numb or right.numb or self._aloft >= 0.0

    def _cleaned(self, raw: Floats) -> list[float]:
        if not self._corrects:
            return list(raw)
        return [
            0.0 if stuck else max(force - offset, 0.0) for force, offset, stuck in zip(raw, self._offsets, self._stuck)
        ]

    def _find_stuck(self, raw: Floats, now: Situation) -> None:
        for cell, (force, before) in enumerate(zip(raw, self._raw)):
            if force != before:
                self._unchanged[cell], self._leapt[cell] = 0.0, abs(force - before) > _LEAP
                if self._stuck[cell]:
                    self._stuck[cell] = False
                    self._findings.withdraw(CELL_NAMES[cell])
                continue
            self._unchanged[cell] += now.dt
            if force < _SILENT:
                patience = _SILENT_STEPPING if self._stepped and now.stepping else math.inf
            elif force > _SATURATED:
                patience = _AT_ITS_END
            else:
                patience = _LOADED_STEPPING if now.stepping or self._leapt[cell] else _LOADED_STANDING
            self._stuck[cell] |= self._unchanged[cell] > patience
            if self._stuck[cell] and self._unchanged[cell] > _CONFIRMED and not self._feet[cell // 4].numb:
                text = f"the force cell {CELL_NAMES[cell]} is stuck at {force:.1f} N, and is left out"
                self._findings.report(CELL_NAMES[cell], text)
        if not now.stepping:  # a silent cell is counted against only while the robot steps
            self._unchanged = [min(time, 1.0) if force < _SILENT else time for time, force in zip(self._unchanged, raw)]

    def _find_offsets(self, raw: Floats, now: Situation) -> None:
        """Each foot is in the air once in each stride. What its cells still read then is no load."""
        if any(self._offsets):
            self._offsets = tuple(0.0 if force < offset / 2.0 else offset for force, offset in zip(raw, self._offsets))
        if not now.stepping:
            self._lowest, self._stepped = [math.inf] * 8, 0.0
            return
        self._lowest, self._stepped = list(map(min, self._lowest, raw)), self._stepped + now.dt
        if self._stepped > _STRIDE:
            lowest = [0.0 if stuck else force for force, stuck in zip(self._lowest, self._stuck)]
            counts = [sum(lowest[:4]) > _OFFSET, sum(lowest[4:]) > _OFFSET]
            before, self._offsets = self._offsets, tuple(force * counts[cell // 4] for cell, force in enumerate(lowest))
            for name, old, new in zip(CELL_NAMES, before, self._offsets):
                if min(old, new) > _NAMED_OFFSET:
                    self._findings.report(f"{name} offset", f"the force cell {name} reads {new:.0f} N without load")
                else:
                    self._findings.withdraw(f"{name} offset")
            self._lowest, self._stepped = [math.inf] * 8, now.dt

    def _find_numb(self, side: int, loads: Floats, repeated_for: float, now: Situation) -> None:
        foot, other, own_load, other_load = self._feet[side], self._feet[1 - side], loads[side], loads[1 - side]
        first, part = 4 * side, f"{_FEET[side]} foot"
        repeating, too_few = min(self._unchanged[first : first + 4]), sum(self._stuck[first : first + 4]) > 2
        if own_load > _SILENT and not too_few:
            foot.silent_for = foot.unexplained_for = foot.suspect_for = 0.0
            foot.longest_repeat = max(foot.longest_repeat, min(repeated_for, _NUMB_TIME))
            if foot.numb:
                foot.numb = False
                self._findings.withdraw(part)
            if other_load < _SILENT and now.stepping and not other.numb:
                foot.alone += (own_load - foot.alone) * now.dt / 0.5
            elif not (now.stepping or other.numb or self._light_for) and now.driven:
                foot.usual += (own_load - foot.usual) * (now.dt / 2.0 if foot.usual else 1.0)
                foot.alone = foot.alone or 2.0 * own_load
            return
        foot.silent_for += now.dt
        foot.suspect_for += now.dt * (now.stepping or self._since_stepping > foot.silent_for + _SETTLING)
        foot.unexplained_for += now.dt * (other_load < 0.7 * (other.alone or WEIGHT))
        felt_by_other = other.silent_for < foot.silent_for - 0.1 and other.silent_for < _NUMB_TIME
        lasting = foot.silent_for > _NUMB_TIME and foot.unexplained_for > _UNEXPLAINED_TIME and felt_by_other
        # Cells without any noise give themselves away within a step, beside a foot that has some.
        noiseless = repeating > 0.03 + 1.5 * foot.longest_repeat and not min(self._unchanged[4 - first : 8 - first])
        foot.numb |= now.driven and (too_few or lasting or noiseless)
        if foot.numb and lasting and foot.suspect_for > _NUMB_CONFIRMED:
            self._findings.report(part, f"the {part}'s force cells feel nothing; its load is taken from the other's")

    def _find_aloft(self, loads: Floats, now: Situation) -> None:
        """Cells with an offset never read zero, so in a stand the drop has to show that it is picked up.

        Feet that come to rest with their shells on an edge read little too, but they do so from their last step on.
        """
        if now.stepping:
            self._carried_for = 0.0
        elif self._carried_for < _CARRIED_TIME:
            carried = sum(loads) > _CARRIED_SHARE * sum(foot.usual for foot in self._feet if not foot.numb)
            self._carried_for = self._carried_for + now.dt if carried else 0.0
        total, light = sum(loads), all(load < _ALOFT_SHARE * foot.usual for load, foot in zip(loads, self._feet))
        self._light_for = self._light_for + now.dt if light and now.driven and not now.stepping else 0.0
        is_only_offset = max(loads) < _OFFSET + 0.5  # one too small to have been taken off, and its noise
        has_dropped = self._carried_for >= _CARRIED_TIME or is_only_offset
        if not now.driven or total > self._aloft + 0.2 * WEIGHT:
            self._aloft, self._light_for = math.nan, 0.0
        elif self._light_for > _ALOFT_TIME and total > _SILENT and has_dropped:
            self._aloft = total if math.isnan(self._aloft) else min(self._aloft, total)
