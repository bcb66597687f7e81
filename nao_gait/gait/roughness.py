"""How rough the floor has been lately, as the steps' timing shows it."""

from __future__ import annotations

_NOISE = 0.1  # of a step's time; a level floor scatters the landings that much
_NOISE_PER_TURN = 0.04  # more for each (rad/s)², as the soles of a fast turn catch and slip
_GAIN = 1.3  # for each step's time by which a landing is off beyond that
_MEMORY = 8.0  # s in which the roughest floor is forgotten


class Roughness:
    """A bump ends a step early and a dip late, whereas a lopsided robot or a side step repeats its own rhythm.

    So each step is compared with the same foot's step before.
    """

    def __init__(self) -> None:
        self.value = 0.0  # from 0 on a level floor to 1
        self._lengths: dict[int, float] = {}

    def fade(self, dt: float) -> None:
        self.value = max(self.value - dt / _MEMORY, 0.0)

    def end_step(self, swing_side: int, length: float, turn_rate: float = 0.0) -> None:
        """`length` is the time that the step took, over its planned time."""
        surprise = abs(length - self._lengths.get(swing_side, length)) - _NOISE - _NOISE_PER_TURN * turn_rate**2
        self.value = min(self.value + _GAIN * max(surprise, 0.0), 1.0)
        self._lengths[swing_side] = length

    def restart(self) -> None:
        """The steps that follow have a rhythm of their own."""
        self._lengths.clear()
