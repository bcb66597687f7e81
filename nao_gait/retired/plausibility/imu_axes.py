"""Faults that one of the IMU's two sensors shows by itself."""

from __future__ import annotations

import math

from nao_gait.numerics import Floats
from nao_gait.retired.plausibility.situation import Situation

AXES = "xyz"
_STEPPING, _STANDING = 0.13, 0.8  # s for which an axis may repeat its value; it is sampled every second cycle


class AxisWatch:
    def __init__(self, optional: int | None = None) -> None:
        """The `optional` axis may read exactly zero from the start, as the yaw gyro that a V4 lacks."""
        self.frozen: list[int] = []
        self._raw: Floats = (0.0, 0.0, 0.0)
        self._unchanged = [0.0, 0.0, 0.0]  # in units of its patience
        self._absent = optional

    def has(self, axis: int) -> bool:
        return axis != self._absent

    def review(self, raw: Floats, now: Situation) -> None:
        step = now.live * now.dt / (_STEPPING if now.stepping else _STANDING)
        for axis, (value, before) in enumerate(zip(raw, self._raw)):
            if value != before and axis == self._absent:
                self._absent = None
            repeated = value == before and axis != self._absent
            self._unchanged[axis] = self._unchanged[axis] + step if repeated else 0.0
        self._raw = raw
        if self.frozen or max(self._unchanged) > 1.0:
            self.frozen = [axis for axis, time in enumerate(self._unchanged) if time > 1.0]


def is_filled_in(raw: Floats, least: float) -> bool:
    """A driver that cannot read its sensor gives one number for all axes, such as 0 or -1. Noise does only near 0."""
    return raw[0] == raw[1] == raw[2] and abs(raw[0]) >= least


def named(axes: list[int]) -> str:
    return "it is" if len(axes) == len(AXES) else f"its {' and '.join(AXES[axis] for axis in axes)} axis is"


class Agreement:
    """The correlation of two signals over the last second or so: 1 if they rise and fall together."""

    def __init__(self, time: float, least: Floats) -> None:
        """It is 0 unless each signal's rms is above its `least`."""
        self.value = 0.0
        self._time, self._least = time, least
        self._a = self._b = self._ab = self._aa = self._bb = 0.0

    def update(self, dt: float, a: float, b: float) -> None:
        smoothing, share = min(dt / 0.06, 1.0), dt / self._time  # the first hides the IMU's slow sampling
        self._a, self._b = a, b = self._a + smoothing * (a - self._a), self._b + smoothing * (b - self._b)
        self._ab += share * (a * b - self._ab)
        self._aa += share * (a * a - self._aa)
        self._bb += share * (b * b - self._bb)
        excited = self._aa > self._least[0] ** 2 and self._bb > self._least[1] ** 2
        self.value = self._ab / math.sqrt(self._aa * self._bb) if excited else 0.0
