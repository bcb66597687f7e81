"""A motor as one warm mass, fitted to a real knee's trace from the SimSpark-SPL project."""

from __future__ import annotations

import math

IDLE_TEMPERATURE = 38.0  # °C, inside the covers
TIME_CONSTANT = 1600.0  # s
KNEE_RISE = 212.0  # K at which a knee settles above that, for each A² of its current


def time_to(goal: float, start: float, settled: float = IDLE_TEMPERATURE) -> float:
    """Seconds from one temperature to another, on the way to where it would settle. Infinite if it never gets there."""
    left = (goal - settled) / (start - settled) if start != settled else 0.0
    return -TIME_CONSTANT * math.log(left) if 0.0 < left <= 1.0 else math.inf
