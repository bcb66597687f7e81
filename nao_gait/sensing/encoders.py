"""Leg encoders that freeze or leap. One that is in doubt is replaced by its joint's target of a moment ago."""

from __future__ import annotations

import math
from collections import deque
from operator import sub

from nao_gait.findings import Fault, Finding, Findings
from nao_gait.model.joints import LEGS
from nao_gait.numerics import Floats
from nao_gait.sensing.repeats import Repeats
from nao_gait.signals import Activity

_IN_TRANSIT = 4  # cycles from a command to the motion, on either link
_LEAP, _LEAP_AT_REST = 11.0, 4.0  # rad/s beyond what the targets explain; the motors reach 7
_AT_REST = 0.1  # rad/s
_AGREEMENT = 0.08  # rad within which a reading is believed again
_GLITCH = 0.2  # rad from which a leap that is soon over is still worth a warning
_LASTING = 0.2  # s after which a leap is no glitch
# Seconds without a change, rad by which the target has moved meanwhile, and whether that needs the jolts of steps.
_FROZEN = ((0.07, 0.13, False), (0.7, 0.04, True), (2.0, -1.0, True))
_PAUSED = 0.55  # share of the commands in transit that the joints have made; a quarter is one cycle's


class EncoderCheck:
    def __init__(self, findings: Findings) -> None:
        self.angles: Floats = ()  # as believed
        self._findings, self._repeats = findings, Repeats(LEGS.stop - LEGS.start)
        self._targets: deque[Floats] = deque(maxlen=round(_FROZEN[1][0] / 0.012) + _IN_TRANSIT)
        self._leaps: dict[int, tuple[float, float]] = {}  # of each joint in doubt: its size, and the s since
        self._frozen: set[int] = set()
        self._stepped = self._driven_for = 0.0  # s

    @property
    def failed(self) -> bool:
        return not self._findings.holding.isdisjoint((Fault.ENCODER_FROZEN, Fault.ENCODER_LEAPT))

    def lose_track(self) -> None:
        """The joints may be anywhere."""
        self._targets.clear()

    def have_caught_up(self, raw: Floats) -> bool:
        """Whether the joints have gone most of the way to their last targets, as they do while no command comes."""
        if len(self._targets) <= _IN_TRANSIT:
            return True
        way = list(map(sub, self._targets[-1], self._targets[-1 - _IN_TRANSIT]))
        made = sum(along * (new - old) for along, new, old in zip(way, raw, self.angles))
        return made >= _PAUSED * math.hypot(*way) ** 2

    def check(self, raw: Floats, dt: float, now: Activity) -> Floats:
        """The angles to use in this cycle."""
        before, self.angles = self.angles, raw
        if len(self._targets) <= _IN_TRANSIT:
            due, moves = before, (0.0,) * len(raw)
        else:
            due = self._targets[-_IN_TRANSIT]
            moves = tuple(map(sub, due, self._targets[-1 - _IN_TRANSIT]))
            if math.dist(raw, before) > _LEAP_AT_REST * dt:
                self._find_leaps(list(map(sub, raw, before)), moves, dt, now)
        if self._leaps or self._frozen:
            believed = list(raw)
            for joint in self._frozen:
                believed[joint] = due[joint] if now.driven else before[joint]
            for joint in list(self._leaps.keys() - self._frozen):
                stand_in = before[joint] + moves[joint] if now.driven else before[joint]
                believed[joint] = self._after_a_leap(joint, raw[joint], stand_in, dt, now)
            self.angles = tuple(believed)
        return self.angles

    def review(self, raw: Floats, targets: Floats, dt: float, now: Activity) -> None:
        """`targets` have just been sent."""
        self._targets.append(targets)
        self._repeats.update(raw, dt)
        self._stepped = self._stepped + dt if now.stepping else 0.0
        self._driven_for = self._driven_for + dt if now.driven else 0.0
        for joint in [joint for joint in self._frozen if not self._repeats.unchanged[joint]]:
            self._frozen.remove(joint)
            self._leaps.pop(joint, None)
            self._findings.end(Fault.ENCODER_FROZEN, LEGS.start + joint)
            self._findings.end(Fault.ENCODER_LEAPT, LEGS.start + joint)
            self.lose_track()
        if now.driven and self._targets and math.dist(targets, self._targets[0]) > _FROZEN[1][1]:
            for joint, time in enumerate(self._repeats.unchanged):
                if time > _FROZEN[0][0] and self._is_frozen(joint, min(time, self._driven_for), dt):
                    self._frozen.add(joint)
                    self._findings.add(Finding(Fault.ENCODER_FROZEN, LEGS.start + joint, stops=True))

    def _is_frozen(self, joint: int, time: float, dt: float) -> bool:
        due = [targets[joint] for targets in list(self._targets)[-_IN_TRANSIT - round(time / dt) : -_IN_TRANSIT]]
        moved = max(due, default=0.0) - min(due, default=0.0)
        return any(
            (min(time, self._stepped) if by_steps else time) > least and moved > angle
            for least, angle, by_steps in _FROZEN
        )

    def _find_leaps(self, leaps: list[float], moves: Floats, dt: float, now: Activity) -> None:
        at_rest = now.driven and not now.stepping and max(map(abs, moves)) < _AT_REST * dt
        is_a_blow = sum(abs(leap) > _LEAP_AT_REST * dt / 4.0 for leap in leaps) > 2  # which moves many joints
        limit = (_LEAP_AT_REST if at_rest and not is_a_blow else _LEAP) * dt
        for joint, leap in enumerate(leaps):
            if min(abs(leap), abs(leap - moves[joint])) > limit and joint not in self._frozen:
                self._leaps.setdefault(joint, (leap - moves[joint], 0.0))

    def _after_a_leap(self, joint: int, raw: float, stand_in: float, dt: float, now: Activity) -> float:
        leap, time = self._leaps[joint]
        self._leaps[joint], lasts = (leap, time + dt), time + dt > _LASTING
        if time > _LASTING:  # it stays so until it leaps back
            is_back = abs(self._repeats.leaps[joint] + leap) < abs(leap) / 3.0 and not now.stepping
            stand_in = stand_in if now.driven else raw - leap
        else:  # a limp leg may have been moved
            is_back = abs(raw - stand_in) < min(_AGREEMENT, abs(leap) / 2.0) or (lasts and not now.driven)
            if is_back and abs(leap) > _GLITCH and now.driven:
                self._findings.add(Finding(Fault.ENCODER_BLINKED, LEGS.start + joint, leap))
                self._findings.end(Fault.ENCODER_BLINKED)
        if is_back:
            del self._leaps[joint]
            self._findings.end(Fault.ENCODER_LEAPT, LEGS.start + joint)
        elif lasts:
            self._findings.add(Finding(Fault.ENCODER_LEAPT, LEGS.start + joint, leap, stops=True))
        return raw if is_back else stand_in
