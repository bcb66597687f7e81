"""Notices legs that no longer follow their targets, as from heat or a flat battery."""

from __future__ import annotations

import math

from nao_gait.model.joints import ANKLE_PITCH, HIP_PITCH, JOINT_NAMES, KNEE, SIDES
from nao_gait.numerics import Floats, clamp
from nao_gait.retired.plausibility.servo_model import ServoModel
from nao_gait.signals import Readings

_JOINTS = tuple(joints[side] for side in SIDES for joints in (HIP_PITCH, KNEE, ANKLE_PITCH))
_SMOOTHING = 0.6  # s
_UNDER_WAY = 0.6  # s of stepping; a first step, as after a push, leaves any joint behind
_LASTING = 0.15  # s; a stumble holds a healthy leg back for a moment too
_WORKING = 1.1  # rad/s rms; slower motion says nothing of strength
# A leg's speed over that of its targets, at which the walk slows and ends: as such, and against its own best.
_SLOW, _END = 0.8, 0.66
_SLOW_SHARE, _END_SHARE = 0.8, 0.7
_BRISK, _PLAY_ALLOWANCE = 2.0, 0.45  # rad/s rms, and what those figures drop by for each rad/s below that
_BEST_TIME = 3.0  # s in which that best rises
_SLOWEST = 0.35  # share of the speed limits
_RECOVERY = 0.02  # of the limits in each second
_PAUSE = 10.0  # s of rest, after which it may try again


class Strength:
    """A weak motor saturates, so its joint moves less briskly than its target. That holds at any delay.

    A worn gear swallows much of a small motion too, so a first warning in a slow walk takes more.
    """

    def __init__(self) -> None:
        self.speed_share = 1.0
        self.warning = self.must_rest = ""
        self.briskness = [1.0, 1.0]  # of each leg
        self._model = ServoModel()
        self._measured: Floats = ()
        self._asked, self._made = [0.0] * len(_JOINTS), [0.0] * len(_JOINTS)  # mean squares of the speeds
        self._best, self._rested, self._walked = [0.0, 0.0], 0.0, 0.0
        self._weak_for = 0.0

    def update(self, readings: Readings, walking: bool) -> None:
        dt, before, expected = readings.dt, self._measured, self._model.angles
        self._measured = tuple([readings.joint_positions[joint] for joint in _JOINTS])
        self._model.advance(dt, tuple([readings.applied_positions[joint] for joint in _JOINTS]))
        self._rested = 0.0 if readings.stiff else self._rested + dt
        self._walked = self._walked + dt if walking else 0.0
        if self._rested > _PAUSE and self.warning:
            self.speed_share, self.warning, self.must_rest, self._best = 1.0, "", "", [0.0, 0.0]
        if not walking or readings.fault or before == self._measured or not before:
            return
        share = dt / _SMOOTHING
        for means, old, new in ((self._asked, expected, self._model.angles), (self._made, before, self._measured)):
            means[:] = [mean + share * (((b - a) / dt) ** 2 - mean) for mean, a, b in zip(means, old, new)]
        if self._walked < _UNDER_WAY:
            return
        weakness = [self._weakness(side, dt) for side in SIDES]
        worst = max(weakness)
        self._weak_for = clamp(self._weak_for + (dt if worst > 0.0 else -dt / 4.0), 0.0, 2.0 * _LASTING)
        if worst >= 1.0 or (worst > 0.0 and (self.warning or self._weak_for > _LASTING)):
            self.speed_share = min(self.speed_share, 1.0 - clamp(0.5 + worst, 0.0, 1.0) * (1.0 - _SLOWEST))
            if not self.warning:
                first = 3 * weakness.index(worst)
                joint = min(range(first, first + 3), key=lambda j: (self._made[j] + 0.5) / (self._asked[j] + 0.5))
                self.warning = f"the legs are weak, {JOINT_NAMES[_JOINTS[joint]]} most, and do not follow their targets"
            if worst >= 1.0:
                self.must_rest = f"{self.warning}; let the robot cool, and charge it"
        elif self.warning and not self.must_rest:
            self.speed_share = min(self.speed_share + _RECOVERY * dt, 1.0)
            self.warning = self.warning if self.speed_share < 1.0 else ""

    def _weakness(self, side: int, dt: float) -> float:
        """0 where the walk has to slow, and 1 where it has to end."""
        asked, made = (sum(means[3 * side : 3 * side + 3]) / 3.0 for means in (self._asked, self._made))
        if asked < _WORKING**2:
            return -1.0
        self.briskness[side] = briskness = math.sqrt(made / asked)
        self._best[side] = best = self._best[side] + max(briskness - self._best[side], 0.0) * dt / _BEST_TIME
        slow, end = max(_SLOW, _SLOW_SHARE * best), max(_END, _END_SHARE * best)
        play = 0.0 if self.warning else _PLAY_ALLOWANCE * max(_BRISK - math.sqrt(asked), 0.0)
        return (slow - briskness - play) / (slow - end)
