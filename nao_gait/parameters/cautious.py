"""The limits with which a physical robot starts."""

from __future__ import annotations

from functools import cache

from nao_gait.reading.tree import read_values
from nao_gait.resources import folder


@cache
def limits() -> dict[str, float]:
    return {name: float(str(limit)) for name, limit in read_values(folder("config") / "cautious.yaml").items()}
