"""How far the simulated robot has walked, as a person would say it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from nao_gait.model.links import SOLE_FRAMES

if TYPE_CHECKING:
    from nao_gait.sim.simulation import Simulation

_LEAST_MOVE = 0.05  # m; the feet's shuffle in a turn on the spot stays below it


class Odometer:
    """Follows the point between the soles, which does not sway as the torso does."""

    def __init__(self, simulation: Simulation) -> None:
        self._soles = [simulation.data.body(name).xpos for name in SOLE_FRAMES]  # views, which the simulator updates
        self._start = self._counted = self._place()
        self._length = 0.0

    def follow(self) -> None:
        """Call in each cycle."""
        if (move := math.dist(self._counted, place := self._place())) >= _LEAST_MOVE:
            self._counted, self._length = place, self._length + move

    @property
    def walked(self) -> float:
        """m along its way."""
        return self._length + math.dist(self._counted, self._place())

    @property
    def from_start(self) -> float:
        """m in a straight line."""
        return math.dist(self._start, self._place())

    def _place(self) -> list[float]:
        return list(((self._soles[0] + self._soles[1])[:2] / 2.0).tolist())
