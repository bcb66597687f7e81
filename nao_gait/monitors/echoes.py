"""Tells an obstacle from the sonars' false and missing echoes."""

from __future__ import annotations

import math
from collections import deque
from typing import NamedTuple

from nao_gait.model.senses import SONAR_CONE, SONAR_INTERVAL
from nao_gait.numerics import Floats, wrap_angle
from nao_gait.signals import Estimate

_SAMPLES, _AGREEING = 5, 3  # of one sonar
_SCATTER = 0.05  # m between two echoes of one thing
_LONGEST_MEMORY = 2.5  # s; a low box or a table's edge leaves the cone before the robot has reached it


class _Sample(NamedTuple):
    echo: float  # m
    way: float  # m that the robot had come forward by then


def _is_confirmed(samples: deque[_Sample]) -> bool:
    """A thing's echo comes nearer by at most the way that was made, whereas a false one may be anywhere."""
    echo, way = samples[-1]
    agreeing = sum(
        min(way - old.way, 0.0) - _SCATTER < old.echo - echo < max(way - old.way, 0.0) + _SCATTER for old in samples
    )
    return agreeing >= _AGREEING


class _Ear:
    """One sonar."""

    def __init__(self) -> None:
        self.place, self.confirmations = math.inf, 0  # along the way
        self._samples: deque[_Sample] = deque(maxlen=_SAMPLES)
        self._age = self._memory = self._heading = 0.0  # s since the latest sample, and for which `place` is believed

    def update(self, dt: float, sample: _Sample, heading: float) -> None:
        self._age, self._memory = self._age + dt, self._memory - dt
        if self._memory <= 0.0 or abs(wrap_angle(heading - self._heading)) > SONAR_CONE / 2.0:
            self.place, self.confirmations, self._memory = math.inf, 0, 0.0
        # A frame repeats the latest sample, so a new one shows by its value, or is overdue.
        if self._samples and sample.echo == self._samples[-1].echo and self._age < 1.3 * SONAR_INTERVAL:
            return
        self._samples.append(sample)
        self._age = 0.0
        if _is_confirmed(self._samples):
            self.place, self.confirmations, self._heading = sample.way + sample.echo, self.confirmations + 1, heading
            self._memory = min(self._memory + 3.0 * SONAR_INTERVAL, _LONGEST_MEMORY)


class Echoes:
    def __init__(self) -> None:
        self.is_heard = False  # whether there seems to be an obstacle
        self.distance = math.inf  # m to the nearest one that is beyond doubt
        self._ears, self._way = (_Ear(), _Ear()), 0.0

    def update(self, sonar: Floats, estimate: Estimate) -> None:
        if not (any(sonar) or self.is_heard):
            return
        self._way += estimate.velocity[0] * estimate.dt
        self.is_heard, self.distance = False, math.inf
        for echo, ear in zip(sonar, self._ears):
            ear.update(estimate.dt, _Sample(echo or math.inf, self._way), estimate.odometry.heading)
            self.is_heard |= ear.confirmations > 0
            if ear.confirmations >= _AGREEING:
                self.distance = min(self.distance, ear.place - self._way)
