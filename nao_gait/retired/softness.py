"""Learns, while the robot walks, how far its legs give under its weight."""

from __future__ import annotations

import math
from collections.abc import Sequence

from nao_gait.model.joints import KNEE
from nao_gait.numerics import clamp, lag_share
from nao_gait.signals import NO_FOOT, Stride

_TYPICAL_SAG = 0.05  # rad, of both knees together at full lever, with servos of 50 N·m/rad
_STRIDE_TIME = 0.4  # s
_FIRST_MEMORY, _MEMORY = 1.5, 15.0  # s that the mean stands for at the start, and at most
_LONGEST, _WIDEST, _MOST_TURNED = 0.055, 0.145, 0.1  # m, m and rad between the soles in a gentle walk
_BACKING = 0.03  # m/s
_LEAST_LEVER = 0.2  # almost straight knees carry the robot without sagging
_LEAST_SHARE = 0.3


class Softness:
    """The knees bend beyond their targets by their servos' give and their gears' play.

    They also trail their targets. That cancels over a stride only in a gentle walk, where no motor is at its top
    speed. A backward walk loads the knees differently, and is left out too.
    """

    def __init__(self) -> None:
        self.value = self._recent = 1.0  # 1 on a typical robot, and less on a stiffer one
        self._gentle_for, self._memory = 0.0, _FIRST_MEMORY
        self._before: Stride | None = None

    def update(self, dt: float, stride: Stride, targets: Sequence[float], measured: Sequence[float]) -> None:
        before, self._before = self._before or stride, stride
        counts = dt > 0.0 and _is_gentle(stride) and _retreat(before, stride) < _BACKING * dt
        self._gentle_for = self._gentle_for + dt if counts else 0.0
        if self._gentle_for < _STRIDE_TIME:
            return
        left, right = KNEE
        bend, planned = measured[left] + measured[right], targets[left] + targets[right]
        if math.isfinite(bend + planned) and (lever := math.sin((bend + planned) / 8.0)) > _LEAST_LEVER:
            self._recent += lag_share(dt, _STRIDE_TIME) * ((bend - planned) / (lever * _TYPICAL_SAG) - self._recent)
            self._memory = min(self._memory + dt, _MEMORY)
            self.value += lag_share(dt, self._memory) * (clamp(self._recent, -1.0, 3.0) - self.value)

    def share(self, relief: float) -> float:
        """How much this robot needs of a correction that makes up for a typical one's give."""
        return clamp(1.0 - relief * (1.0 - self.value), _LEAST_SHARE, 1.0)


def _retreat(before: Stride, now: Stride) -> float:
    """How far the body has gone backward over a sole that carries it alone."""
    left, right = now.planned_loads
    if left and right:
        return 0.0
    return now.left_sole.x - before.left_sole.x if left else now.right_sole.x - before.right_sole.x


def _is_gentle(stride: Stride) -> bool:
    left, right = stride.left_sole, stride.right_sole
    return (
        stride.landing_foot != NO_FOOT
        and abs(left[0] - right[0]) < _LONGEST
        and left[1] - right[1] < _WIDEST
        and abs(left[5] - right[5]) < _MOST_TURNED
    )
