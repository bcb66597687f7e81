"""How the robots' raw readings differ from ROS's signs and SI units."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from nao_gait.numerics import Floats


class ImuSigns(NamedTuple):
    gyro: Floats
    acceleration: Floats


# Each factor is its own inverse, except for the V4's missing yaw gyro.
IMU_SIGNS = {
    "v4": ImuSigns((1.0, 1.0, 0.0), (-1.0, 1.0, -1.0)),
    "v5": ImuSigns((1.0, 1.0, -1.0), (-1.0, 1.0, -1.0)),
    "v6": ImuSigns((1.0, 1.0, 1.0), (-1.0, -1.0, -1.0)),
}


def signed(values: Sequence[float], signs: Floats) -> list[float]:
    return [value * sign if sign else 0.0 for value, sign in zip(values, signs)]


def floats(raw: object, size: int) -> list[float]:
    """Exactly `size` floats out of what a robot sent. Anything else becomes NaN, which the gate deals with."""
    if not isinstance(raw, list | tuple) or len(raw) != size:
        return [math.nan] * size
    if set(map(type, raw)) == {float}:  # nearly always, and quicker to find out
        return list(raw)
    return [float(value) if isinstance(value, int | float) else math.nan for value in raw]
