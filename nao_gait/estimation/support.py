"""Which foot carries the robot."""

from __future__ import annotations

import math

from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats
from nao_gait.parameters.estimation import Estimator
from nao_gait.signals import BOTH_FEET, NO_FOOT

_CONTACT = 0.15 * WEIGHT  # N; with less on both feet together, the robot is off the ground
_AIR_TIME = 0.1  # s; a quick walk unloads both feet for less than this
_SHARED_TIME = 0.4  # s with both feet loaded that make a stand; longer than any step


class SupportDetector:
    """One change for each step. Load that rebounds after a landing can tip the balance, but frees no foot."""

    def __init__(self) -> None:
        self.support = BOTH_FEET
        self._since_change = math.inf
        self._in_air = self._shared = 0.0

    def update(self, dt: float, loads: Floats, p: Estimator) -> int:
        self._since_change += dt
        self._in_air = self._in_air + dt if sum(loads) < _CONTACT else 0.0
        self._shared = self._shared + dt if min(loads) > _CONTACT else 0.0
        heavier = LEFT if loads[LEFT] > loads[RIGHT] else RIGHT
        if self._in_air > _AIR_TIME:
            self.support = NO_FOOT
        elif self._shared > _SHARED_TIME or (self.support == NO_FOOT and self._in_air == 0.0):
            self.support = BOTH_FEET
        elif heavier != self.support and loads[heavier] > _CONTACT:
            released = min(loads) < p.support_release * sum(loads)
            if released and self._since_change >= p.support_dwell:
                self.support, self._since_change = heavier, 0.0
        return self.support
