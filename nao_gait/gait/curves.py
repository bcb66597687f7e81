"""Shapes that the gaits share. Each runs over the unit interval."""

from __future__ import annotations

import math
from typing import TypeVar

from nao_gait.numerics import clamp, smoothstep
from nao_gait.vectors import Vector2

Value = TypeVar("Value", float, Vector2)


def cycloid(phase: float) -> tuple[float, float]:
    """The share of the way made, and of the lift (Liu 3.11)."""
    angle = math.tau * clamp(phase, 0.0, 1.0)
    return (angle - math.sin(angle)) / math.tau, (1.0 - math.cos(angle)) / 2.0


def arc(phase: float, peak: float) -> float:
    """The share of the lift, which is whole at the phase `peak`."""
    return smoothstep(phase / peak if phase < peak else (1.0 - phase) / (1.0 - peak))


def quintic(start: Value, slope: Value, end: Value, phase: float) -> Value:
    """From `start` with this slope to rest at `end`, without acceleration at either."""
    u = clamp(phase, 0.0, 1.0)
    return start + (end - start) * u**3 * (10.0 - 15.0 * u + 6.0 * u * u) + slope * u * (1.0 - u) ** 3 * (1.0 + 3.0 * u)
