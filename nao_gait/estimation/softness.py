"""Learns, while the robot walks, how far its legs give under its weight."""

from __future__ import annotations

import math
from collections.abc import Sequence

from nao_gait.model.joints import KNEE
from nao_gait.numerics import clamp, lag_share

_TYPICAL_SAG = 0.05  # rad, of both knees together at full lever, with servos of 50 N·m/rad
_STRIDE_TIME, _LEARNING_TIME = 0.4, 2.0  # s
_LEAST_LEVER = 0.2  # almost straight knees carry the robot without sagging
_LEAST_SHARE = 0.3


class Softness:
    """The knees bend beyond their targets by their servos' give and their gears' play.

    They also trail their targets, but that cancels over a stride.
    """

    def __init__(self) -> None:
        self.value = self._recent = 1.0  # 1 on a typical robot, and less on a stiffer one

    def update(self, dt: float, targets: Sequence[float], measured: Sequence[float]) -> None:
        """In each cycle of a walk."""
        left, right = KNEE
        bend, planned = measured[left] + measured[right], targets[left] + targets[right]
        if math.isfinite(bend + planned + dt) and (lever := math.sin((bend + planned) / 8.0)) > _LEAST_LEVER:
            self._recent += lag_share(dt, _STRIDE_TIME) * ((bend - planned) / (lever * _TYPICAL_SAG) - self._recent)
            self.value += lag_share(dt, _LEARNING_TIME) * (clamp(self._recent, -1.0, 3.0) - self.value)

    def share(self, relief: float) -> float:
        """How much this robot needs of a correction that makes up for a typical one's give."""
        return clamp(1.0 - relief * (1.0 - self.value), _LEAST_SHARE, 1.0)
