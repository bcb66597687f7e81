"""How often a sensor really has a new value, whatever the rate at which it is read."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence
from itertools import pairwise
from statistics import pstdev

from nao_gait.numerics import all_finite

MIN_IMU_RATE = 20.0  # Hz; a NAO's IMU has 42 to 50, and the balance is lost well before 10
_MEMORY = 50  # changes
_ENOUGH = 10  # changes for a verdict
_PATIENCE = 1.2  # s after which too few changes are a verdict too


class RefreshMeter:
    def __init__(self, memory: int = _MEMORY) -> None:
        self._changes: deque[float] = deque(maxlen=memory)
        self._value: Sequence[float] = ()
        self._start = self._now = math.nan

    def update(self, time: float, value: Sequence[float]) -> None:
        self._start, self._now = time if math.isnan(self._start) else self._start, time
        if all_finite(value) and value != self._value:
            self._changes.append(time)
            self._value = value

    @property
    def rate(self) -> float:
        """Hz; NaN until it is known."""
        changes = self._changes
        if len(changes) < _ENOUGH and not self._now - self._start > _PATIENCE:
            return math.nan
        return (len(changes) - 1) / (self._now - changes[0]) if len(changes) > 1 else 0.0

    @property
    def jitter(self) -> float:
        """The standard deviation of the time between changes, in s."""
        return pstdev([b - a for a, b in pairwise(self._changes)]) if len(self._changes) > 2 else 0.0
