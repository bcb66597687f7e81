"""The buttons with which a person beside the robot sits it down."""

from __future__ import annotations

import math
from collections.abc import Sequence

from nao_gait.signals import CHEST_PRESSED as CHEST_PRESSED
from nao_gait.signals import HEAD_HELD as HEAD_HELD

_HOLD = 1.0  # s on all three head sensors; they are capacitive, and one alone can fire by itself
_MEMORY = 0.5  # s for which a press counts after its end, so that a dropped frame cannot lose it


class StopButtons:
    def __init__(self) -> None:
        self.pressed = ""  # a reason to rest, or empty
        self._head_since, self._until = math.inf, -math.inf

    def update(self, time: float, chest: float, head: Sequence[float]) -> None:
        """Each reading is 1 while touched. NaN, from a robot without that sensor, is no touch."""
        self._head_since = min(self._head_since, time) if all(sensor > 0.5 for sensor in head) else math.inf
        if reason := CHEST_PRESSED if chest > 0.5 else HEAD_HELD if time - self._head_since >= _HOLD else "":
            self.pressed, self._until = reason, time + _MEMORY
        elif not self._until - _MEMORY <= time <= self._until:  # a simulator's time can be set back
            self.pressed = ""
