"""Notices that someone holds the robot during a get-up, when its force cells feel nothing anyway."""

from __future__ import annotations

import math

from nao_gait.model.joints import LEGS
from nao_gait.numerics import Floats, lag_share

_CALM, _SMOOTHING = 0.2, 0.05  # rad/s of the torso, and the s over which that is averaged
_TRAVEL = 1.5  # rad, over all leg joints


class Grip:
    """On the floor, legs that move rock the torso. In someone's hands they do not."""

    def __init__(self) -> None:
        self.travel = self._rate = 0.0
        self._legs: Floats = ()

    @property
    def held(self) -> bool:
        return self.travel > _TRAVEL

    def update(self, dt: float, rates: Floats, joint_positions: Floats) -> None:
        before, self._legs = self._legs, joint_positions[LEGS]
        self._rate += lag_share(dt, _SMOOTHING) * (math.hypot(*rates) - self._rate)
        self.travel = self.travel + math.dist(before, self._legs) if before and self._rate < _CALM else 0.0
