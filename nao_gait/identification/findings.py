"""What the fits have found, and what they could not."""

from __future__ import annotations

from dataclasses import dataclass, field

from nao_gait.sim.twin import Fitted


@dataclass
class Findings:
    """By the names in `sim.twin.SPECS`."""

    values: dict[str, Fitted] = field(default_factory=dict)
    unknown: dict[str, str] = field(default_factory=dict)  # each with the cause

    def value(self, name: str, default: float) -> float:
        return self.values[name].value if name in self.values else default
