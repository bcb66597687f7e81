"""The one detector of values that have frozen or stuck."""

from __future__ import annotations

from collections.abc import Sequence


class Repeats:
    """A live sensor has noise, so a value that stays exactly the same is suspect."""

    def __init__(self, size: int) -> None:
        self.unchanged = [0.0] * size  # s, for each value
        self.leaps = [0.0] * size  # by which each has last changed
        self.changes = 0  # frames in which any has
        self._last: Sequence[float] = (0.0,) * size

    def update(self, values: Sequence[float], dt: float) -> None:
        last, self._last = self._last, values
        self.changes += values != last
        self.unchanged = [time + dt if new == old else 0.0 for new, old, time in zip(values, last, self.unchanged)]
        self.leaps = [new - old or leap for new, old, leap in zip(values, last, self.leaps)]
