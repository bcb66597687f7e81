"""The robot's stamina as values on `/diagnostics`, and back."""

from __future__ import annotations

import math
from collections.abc import Mapping

from nao_gait.monitors.stamina import Stamina

_JOINT = "hottest joint"
_NUMBERS = {"temperature (°C)": 1.0, "walking left (min)": 60.0, "time to cool (min)": 60.0, "charge": 1.0}  # in SI


def to_values(stamina: Stamina) -> dict[str, object]:
    numbers = {key: number / unit for (key, unit), number in zip(_NUMBERS.items(), stamina[1:])}
    return {_JOINT: stamina.hottest_joint, **numbers}


def from_values(values: Mapping[str, str]) -> Stamina:
    """Raises ValueError."""
    return Stamina(values.get(_JOINT, ""), *(float(values.get(key, math.nan)) * unit for key, unit in _NUMBERS.items()))
