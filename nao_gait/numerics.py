"""Scalar helpers. The control cycle works on floats and tuples: numpy is slower on arrays this small."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Sequence

GRAVITY = 9.81  # m/s²

Floats = tuple[float, ...]


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


def approach(value: float, target: float, max_change: float) -> float:
    """Move `value` towards `target` by at most `max_change`."""
    change = target - value
    return value + max_change if change > max_change else value - max_change if change < -max_change else target


def smoothstep(phase: float) -> float:
    """Rise from 0 to 1 over the unit interval, with zero slope at both ends."""
    return 0.0 if phase <= 0.0 else 1.0 if phase >= 1.0 else phase * phase * (3.0 - 2.0 * phase)


def lag_share(dt: float, time_constant: float) -> float:
    """Weight of a new sample in a first-order low-pass filter."""
    return 1.0 - math.exp(-dt / time_constant) if time_constant > 0.0 else 1.0


def wrap_angle(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi


def blend(start: Sequence[float], end: Sequence[float], share: float) -> Floats:
    """The point `share` of the way from `start` to `end`."""
    return tuple([a + (b - a) * share for a, b in zip(start, end)])


def blend_each(start: Sequence[float], end: Sequence[float], shares: Sequence[float]) -> Floats:
    """As `blend`, with a share for each entry. A share of 1 gives exactly the end."""
    return tuple([a * (1.0 - share) + b * share for a, b, share in zip(start, end, shares)])


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linearly in a table whose `xs` rise. Beyond its ends, the last value holds."""
    row = min(max(bisect(xs, x), 1), len(xs) - 1)
    share = clamp((x - xs[row - 1]) / (xs[row] - xs[row - 1]), 0.0, 1.0)
    return ys[row - 1] + share * (ys[row] - ys[row - 1])


def all_finite(values: Sequence[float]) -> bool:
    return math.isfinite(sum(values)) or all(map(math.isfinite, values))
