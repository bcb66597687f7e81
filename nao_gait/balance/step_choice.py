"""Chooses the running step's place and time together (Khadiv and others, 2016).

The capture point runs away from the support foot as exp(ωt). At the landing it has to lie within a band around the new
foot. What it would miss that by is shared out, by least squares, between moving the foot and changing the step's time.
The foot's top speed sets the shortest time.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from nao_gait.estimation.centre_of_mass import OMEGA
from nao_gait.model.dimensions import SOLE_BOX
from nao_gait.model.joints import OUTWARD
from nao_gait.numerics import approach, clamp
from nao_gait.parameters.balance import Balance
from nao_gait.signals import Estimate

_HEEL, _TOE, _INNER, _OUTER = SOLE_BOX
_LANDED = 15.0  # N
_NOTICEABLE = 0.005  # m
_PACES = (0.5, 1.25)


class _Miss(NamedTuple):
    """Of the band, on one side of it."""

    by: float  # m; negative while the capture point is inside
    growth: float  # m for each second by which the landing is later


def _miss(start: float, pivot: float, edge: float, time_left: float, delay: float, foresight: float) -> _Miss:
    """Of an upper `edge`, if the ZMP does its best at `pivot`.

    A threat is followed only a little way, as its noise grows as fast as it does.
    """
    run = (start - pivot) * math.exp(OMEGA * ((min(time_left, foresight) if start > pivot else time_left) + delay))
    return _Miss(pivot + run - edge, OMEGA * run)


class StepChoice:
    """One for each step. The shift is that of the swing foot from the support foot."""

    def __init__(
        self, swing_side: int, length: float, width: float, duration: float, slack: float = 0.0, sway: float = 0.0
    ) -> None:
        """For the step as planned. `slack` is added to the bands ahead and behind, and `sway` to the one aside."""
        self.ahead = self.aside = 0.0  # m; aside is outward
        self.pace = 1.0  # factor on the speed at which the step unfolds
        self.margins = (0.0, 0.0)  # m that the capture point may yet move before the step does, ahead and aside
        self._side, self._length, self._width, self._duration, self._slack = swing_side, length, width, duration, slack
        self._wanted_ahead = self._wanted_aside = 0.0
        self._sway, self._too_near = sway, -math.inf

    @property
    def engaged(self) -> bool:
        return abs(self.ahead) > _NOTICEABLE or self.aside > _NOTICEABLE

    def update(self, estimate: Estimate, time_left: float, swing_speed: float, p: Balance) -> None:
        """`swing_speed` is what the plan already asks of the foot, forward."""
        (x, y, _), timing = estimate.soles.of(1 - self._side), (time_left, estimate.servos.delay, p.foresight)
        ahead, aside = estimate.capture_point.x - x, OUTWARD[self._side] * (estimate.capture_point.y - y)
        far = _miss(ahead, _TOE - p.toe_margin, max(self._length, 0.0) + p.band_ahead + self._slack, *timing)
        near = _miss(-ahead, -_HEEL - p.heel_margin, p.band_behind + self._slack - self._length, *timing)
        # A robot that is later than its bands were tuned for sways further in every step, which is no push.
        delay = min(estimate.servos.delay, p.joint_delay)
        wide = _miss(aside, -_INNER, self._width + p.band_aside + self._sway, time_left, delay, p.foresight)
        # A landing's impact throws the estimate back for one cycle, so that has to be seen twice.
        near, self._too_near = near._replace(by=min(near.by, self._too_near)), near.by
        self.margins = -max(far.by, near.by), -wide.by
        if not p.stepping:
            self.pace = 1.0
        if not p.stepping or estimate.foot_loads[self._side] > _LANDED > estimate.foot_loads[1 - self._side]:
            return
        later = self._delay(far, near, wide, aside, p) if any(estimate.soles) else 0.0  # else nothing is known
        pace = self._duration / max(self._duration + later, 1e-3)
        if way := abs(self._wanted_ahead - self.ahead):  # the step cannot end before its foot is there
            pace = min(pace, p.foot_speed * time_left / (way + abs(swing_speed) * time_left))
        self.pace = clamp(pace, *_PACES)
        later = (1.0 / self.pace - 1.0) * time_left
        too_far, too_near, too_wide = (miss.by + min(miss.growth * later, 0.0) for miss in (far, near, wide))

        # The wish only grows within a step: a foot that changes its mind lands nowhere.
        if too_far > 0.0:
            self._wanted_ahead = max(self._wanted_ahead, min(p.step_gain * too_far, p.longest_ahead - self._length))
        elif too_near > 0.0:
            self._wanted_ahead = min(self._wanted_ahead, max(-p.step_gain * too_near, -p.longest_behind - self._length))
        if too_wide > 0.0:
            self._wanted_aside = max(self._wanted_aside, min(p.side_step_gain * too_wide, p.widest - self._width))
        # The plan's speed and the shift's add up, so the shift gets only what is left of the foot's.
        slowest, fastest = min(-p.foot_speed - swing_speed, 0.0), max(p.foot_speed - swing_speed, 0.0)
        self.ahead += clamp(self._wanted_ahead - self.ahead, slowest * estimate.dt, fastest * estimate.dt)
        self.aside = approach(self.aside, self._wanted_aside, p.side_speed * estimate.dt)

    @staticmethod
    def _delay(far: _Miss, near: _Miss, wide: _Miss, aside: float, p: Balance) -> float:
        """The s that minimise their own square plus the weighted squares of the misses."""
        # The feet cannot cross, so only time helps a capture point that stays over the support foot.
        narrow = _Miss(p.band_inside - aside, -OMEGA * (p.band_inside + _OUTER))
        slope, curvature = 0.0, 1.0
        weights = p.time_weight, p.time_weight, p.time_weight, p.time_for_inside
        for weight, (by, growth) in zip(weights, (far, near, wide, narrow)):
            if by > 0.0:
                slope, curvature = slope + weight * by * growth, curvature + weight * growth * growth
        return -slope / curvature
