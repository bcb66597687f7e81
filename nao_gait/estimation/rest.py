"""Finds stretches of rest, whose means calibrate the IMU."""

from __future__ import annotations

import math
from operator import sub
from typing import NamedTuple

from nao_gait.model.joints import LEGS
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.signals import Readings

_WINDOW = 0.3  # s
_MAX_GYRO_SWING = 0.08  # rad/s from the window's first sample; a V4's noise is 0.013
_MAX_ACCELERATION_SWING = 0.4  # m/s²
_MAX_JOINT_SWING = 0.005  # rad: three encoder steps
_MAX_GRAVITY_ERROR = 1.5  # m/s²; the accelerometer is only accurate to 10 %


class RestMeans(NamedTuple):
    gyro: Floats
    acceleration: Floats


class RestDetector:
    def __init__(self) -> None:
        self._window: list[Readings] = []
        self._duration = 0.0

    def update(self, readings: Readings) -> RestMeans | None:
        """The IMU's means, each time a further window of rest is complete."""
        if self._window and _moved(self._window[0], readings):
            self._window, self._duration = [], 0.0
        self._window.append(readings)
        self._duration += readings.dt
        if self._duration < _WINDOW:
            return None
        means = RestMeans(_mean([r.gyro for r in self._window]), _mean([r.acceleration for r in self._window]))
        self._window, self._duration = [], 0.0
        return means if abs(math.hypot(*means.acceleration) - GRAVITY) < _MAX_GRAVITY_ERROR else None


def _moved(first: Readings, now: Readings) -> bool:
    return (
        math.dist(first.gyro, now.gyro) > _MAX_GYRO_SWING
        or math.dist(first.acceleration, now.acceleration) > _MAX_ACCELERATION_SWING
        or max(map(abs, map(sub, first.joint_positions[LEGS], now.joint_positions[LEGS]))) > _MAX_JOINT_SWING
    )


def _mean(vectors: list[Floats]) -> Floats:
    return tuple(sum(axis) / len(vectors) for axis in zip(*vectors))
