"""Leg encoders that freeze or leap. One that is in doubt is replaced by its joint's target of a moment ago."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass
from operator import sub

from nao_gait.findings import Fault, Finding, Findings
from nao_gait.model.joints import LEGS
from nao_gait.numerics import Floats
from nao_gait.sensing.repeats import Repeats
from nao_gait.signals import Activity

_IN_TRANSIT = 4  # cycles from a command to the motion, on either link
_LEAP, _LEAP_AT_REST = 11.0, 4.0  # rad/s beyond what the targets explain; the motors reach 7
_AT_REST = 0.1  # rad/s
_USUAL_TIME = 0.5  # s
_AGREEMENT = 0.06  # rad within which a reading is believed again
_GLITCH = 0.2  # rad from which a leap that is soon over is still worth a warning
_LASTING = 0.2  # s after which a leap is no glitch
# Seconds without a change, rad by which the target has moved meanwhile, and whether that needs the jolts of steps.
_FROZEN = ((0.07, 0.13, False), (0.7, 0.04, True), (2.0, -1.0, True))
_STUCK = 0.1  # s more for which a soft joint under load may stick in its gears; its stand-in is used meanwhile
_SET_OFF = 0.005  # rad
_PAUSED = 0.55  # share of the commands in transit that the joints have made; a quarter is one cycle's


@dataclass
class _Leap:
    size: float
    time: float = 0.0  # s since
    excess: float = 0.0  # rad·s by which the reading has exceeded the stand-in in that time

    @property
    def lasts(self) -> bool:
        return self.time > _LASTING


class EncoderCheck:
    def __init__(self, findings: Findings) -> None:
        self.angles: Floats = ()  # as believed
        self._findings, self._repeats = findings, Repeats(LEGS.stop - LEGS.start)
        self._targets: deque[Floats] = deque(maxlen=round(_FROZEN[1][0] / 0.012) + _IN_TRANSIT)
        self._leaps: dict[int, _Leap] = {}
        self._usual_errors = [0.0] * (LEGS.stop - LEGS.start)  # from sag and play
        self._frozen: dict[int, float] = {}  # with the s since
        self._stepped = self._driven_for = 0.0  # s

    @property
    def in_doubt(self) -> bool:
        return bool(self._leaps or self._frozen)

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
        is_tracked = len(self._targets) > _IN_TRANSIT
        if is_tracked and math.dist(raw, before) > _LEAP_AT_REST * dt:
            self._find_leaps(list(map(sub, raw, before)), dt, now)
        if self._leaps or self._frozen:
            believed, due = list(raw), self._targets[-_IN_TRANSIT] if is_tracked and now.driven else ()
            for joint in self._frozen.keys() | self._leaps.keys():
                stand_in = due[joint] + self._usual_errors[joint] if due else before[joint]
                is_back = joint not in self._frozen and self._is_back(joint, raw[joint], stand_in, dt, now)
                if not is_back:
                    is_limp_offset = not now.driven and joint not in self._frozen and self._leaps[joint].lasts
                    believed[joint] = raw[joint] - self._leaps[joint].size if is_limp_offset else stand_in
            self.angles = tuple(believed)
        return self.angles

    def review(self, raw: Floats, targets: Floats, dt: float, now: Activity) -> None:
        """`targets` have just been sent."""
        if len(self._targets) > _IN_TRANSIT and not self.in_doubt:
            share, errors = dt / _USUAL_TIME, map(sub, raw, self._targets[-_IN_TRANSIT])
            self._usual_errors = [usual + share * (error - usual) for usual, error in zip(self._usual_errors, errors)]
        self._targets.append(targets)
        self._repeats.update(raw, dt)
        self._stepped = self._stepped + dt if now.stepping else 0.0
        self._driven_for = self._driven_for + dt if now.driven else 0.0
        for joint in [joint for joint in self._frozen if not self._repeats.unchanged[joint]]:
            del self._frozen[joint]
            self._leaps.pop(joint, None)
            self._findings.end(Fault.ENCODER_FROZEN, LEGS.start + joint)
            self._findings.end(Fault.ENCODER_LEAPT, LEGS.start + joint)
            self.lose_track()
        if now.driven and self._targets and math.dist(targets, self._targets[0]) > _FROZEN[1][1]:
            for joint, time in enumerate(self._repeats.unchanged):
                if time > _FROZEN[0][0] and self._is_frozen(joint, min(time, self._driven_for), dt):
                    self._frozen.setdefault(joint, 0.0)
        for joint in self._frozen:
            self._frozen[joint] += dt
            if self._frozen[joint] > _STUCK:
                self._findings.add(Finding(Fault.ENCODER_FROZEN, LEGS.start + joint, stops=True))

    def _is_frozen(self, joint: int, time: float, dt: float) -> bool:
        due = [targets[joint] for targets in list(self._targets)[-_IN_TRANSIT - round(time / dt) : -_IN_TRANSIT]]
        moved = max(due, default=0.0) - min(due, default=0.0)
        # A joint that rests has not changed for long, but it is overdue only from when its target set off.
        return sum(abs(target - due[0]) > _SET_OFF for target in due) > _IN_TRANSIT and any(
            (min(time, self._stepped) if by_steps else time) > least and moved > angle
            for least, angle, by_steps in _FROZEN
        )

    def _find_leaps(self, changes: list[float], dt: float, now: Activity) -> None:
        moves = list(map(sub, self._targets[-_IN_TRANSIT], self._targets[-1 - _IN_TRANSIT]))
        at_rest = now.driven and not now.stepping and max(map(abs, moves)) < _AT_REST * dt
        is_a_blow = sum(abs(change) > _LEAP_AT_REST * dt / 4.0 for change in changes) > 2  # which moves many joints
        limit = (_LEAP_AT_REST if at_rest and not is_a_blow else _LEAP) * dt
        leapt = [j for j, change in enumerate(changes) if abs(change) > limit < abs(change - moves[j])]
        for joint in range(len(changes)) if len(leapt) > 2 else leapt:  # several have a common cause
            if (
                joint not in self._frozen
                and joint not in self._leaps
                and abs(changes[joint] - moves[joint]) > _AGREEMENT
            ):
                self._leaps[joint] = _Leap(changes[joint] - moves[joint])

    def _is_back(self, joint: int, raw: float, stand_in: float, dt: float, now: Activity) -> bool:
        leap, part = self._leaps[joint], LEGS.start + joint
        if leap.lasts:
            is_back = abs(self._repeats.leaps[joint] + leap.size) < abs(leap.size) / 3.0 and not now.stepping
        else:
            leap.time, leap.excess = leap.time + dt, leap.excess + (raw - stand_in) * dt
            is_back = abs(raw - stand_in) < min(_AGREEMENT, abs(leap.size) / 2.0)
            if leap.lasts:  # a limp leg may have been moved
                is_back |= not now.driven or abs(leap.excess) < abs(leap.size) * leap.time / 3.0
            if is_back and abs(leap.size) > _GLITCH and now.driven:
                self._findings.add(Finding(Fault.ENCODER_BLINKED, part, leap.size))
                self._findings.end(Fault.ENCODER_BLINKED)
        if is_back:
            del self._leaps[joint]
            self._findings.end(Fault.ENCODER_LEAPT, part)
        elif leap.lasts:
            self._findings.add(Finding(Fault.ENCODER_LEAPT, part, leap.size, stops=True))
        return is_back
