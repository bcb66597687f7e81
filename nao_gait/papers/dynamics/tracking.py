"""Chapter 5's controllers: Slotine and Li's adaptive one, and the PD law with the same feedback."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nao_gait.papers.dynamics.model import LegModel
from nao_gait.signals import Array


class Motion(NamedTuple):
    position: Array
    velocity: Array
    acceleration: Array


@dataclass(frozen=True)
class Gains:
    """A torque that is held for dt needs `damping` × dt below twice the least inertia, and `bandwidth` × dt below 2."""

    damping: Array  # KD, a matrix
    bandwidth: float  # Lambda
    adaptation: Array | float = 0.0  # Gamma's diagonal. With zero, and no parameters given, the law is 5.15's PD.


def slotine_li(
    model: LegModel, gains: Gains, estimate: Array, q: Array, velocity: Array, wanted: Motion
) -> tuple[Array, Array]:
    """Equations 5.1 to 5.6: the torque, and the rate of the estimate. It uses the model's form, not its parameters."""
    reference = wanted.velocity - gains.bandwidth * (q - wanted.position)
    change = wanted.acceleration - gains.bandwidth * (velocity - wanted.velocity)
    sliding = velocity - reference
    if not (np.any(gains.adaptation) or estimate.any()):
        return -gains.damping @ sliding, estimate
    regressor = model.regressor(q, velocity, reference, change)
    return regressor @ estimate - gains.damping @ sliding, -gains.adaptation * (regressor.T @ sliding)


class Tracker:
    """That law at a fixed rate, starting without any knowledge of the leg."""

    def __init__(self, model: LegModel, gains: Gains, dt: float) -> None:
        self.estimate = np.zeros_like(model.parameters)
        self._model, self._gains, self._dt = model, gains, dt

    def torque(self, q: Array, velocity: Array, wanted: Motion) -> Array:
        torque, rate = slotine_li(self._model, self._gains, self.estimate, q, velocity, wanted)
        self.estimate = self.estimate + self._dt * rate
        return torque
