"""Which key is held down. A terminal tells of no release: it only repeats the key that was pressed last."""

from __future__ import annotations

_GAP = 0.25  # s without a repeat that mean a release; keyboards repeat 10 to 30 times a second


class HeldKey:
    def __init__(self, repeat_delay: float) -> None:
        """`repeat_delay` is the longest that the keyboard waits before its first repeat."""
        self._repeat_delay = repeat_delay
        self._key, self._until = "", 0.0

    def press(self, key: str, now: float) -> None:
        repeated = key == self.at(now)
        self._key, self._until = key, now + (_GAP if repeated else self._repeat_delay)

    def at(self, now: float) -> str:
        """Empty if none is held."""
        return self._key if now < self._until else ""
