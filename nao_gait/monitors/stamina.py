"""Foresees how long the robot can walk on, from how fast its own heat has risen and its charge has fallen."""

from __future__ import annotations

import math
from collections import deque
from statistics import linear_regression
from typing import NamedTuple

from nao_gait.model.thermal import IDLE_TEMPERATURE, TIME_CONSTANT, time_to

_INTERVAL = 1.0  # s
_FEWEST, _MOST = 30, 90  # intervals of walking; a robot reports whole degrees and per cent, so fewer show no trend


class Stamina(NamedTuple):
    """The robot's heat and charge, and what they leave. A number that is not known is NaN."""

    hottest_joint: str  # its name, or empty
    temperature: float  # °C, of that joint
    walking_left: float  # s at the latest pace, until heat or the battery slows the robot; it can be infinite
    time_to_cool: float  # s of rest until that joint no longer counts as warm
    charge: float  # from 0 to 1


class _Trend:
    """Of a sum that grows only while the robot walks."""

    def __init__(self) -> None:
        self._times, self._sums = deque([0.0], _MOST), deque([0.0], _MOST)

    def add(self, seconds: float, change: float) -> None:
        if math.isfinite(change):
            self._times.append(self._times[-1] + seconds)
            self._sums.append(self._sums[-1] + change)

    @property
    def rate(self) -> float:
        return linear_regression(self._times, self._sums).slope if len(self._times) > _FEWEST else math.nan


class Forecast:
    def __init__(self) -> None:
        self._heating, self._draining = _Trend(), _Trend()
        self._elapsed, self._temperature, self._charge = 0.0, math.nan, math.nan

    def update(self, dt: float, temperature: float, charge: float, is_walking: bool) -> None:
        self._elapsed += dt
        if self._elapsed < _INTERVAL:
            return
        if is_walking:
            shed = (temperature - IDLE_TEMPERATURE) * self._elapsed / TIME_CONSTANT
            self._heating.add(self._elapsed, temperature - self._temperature + shed)
            self._draining.add(self._elapsed, self._charge - charge)
        self._elapsed, self._temperature, self._charge = 0.0, temperature, charge

    def walking_left(self, hottest: float, flattest: float) -> float:
        """Seconds until this temperature or this charge, whichever comes first."""
        if self._temperature >= hottest or self._charge <= flattest:
            return 0.0
        heating, draining, times = self._heating.rate, self._draining.rate, []
        if math.isfinite(heating + self._temperature):
            times.append(time_to(hottest, self._temperature, IDLE_TEMPERATURE + max(heating, 0.0) * TIME_CONSTANT))
        if math.isfinite(draining + self._charge):
            times.append((self._charge - flattest) / draining if draining > 0.0 else math.inf)
        return min(times, default=math.nan)
