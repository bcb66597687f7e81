"""Measures how late a joint's targets arrive in NAOqi, which confirms no command.

ALMemory shows the target that each joint has at present. With a faint ripple on the targets, far below one step of
the encoder, that value tells which of them it is. The ripple is a triangle wave, because ALMotion's smoothing
passes a ramp on as a plain delay.
"""

from __future__ import annotations

from collections import deque

_STEP = 1e-5  # rad in each cycle; the driver's single precision resolves 2e-7
_SLOPE = 50  # cycles for which the ripple rises, and then falls
_FLOOR = 1e-4  # rad; a limp joint's target is its encoder's reading, which must not pass for an echo
_MEMORY = 40  # cycles; within less than one slope, no value comes three times
_PROOF = 3  # echoes


class Echo:
    def __init__(self) -> None:
        self.cycles = 0  # targets marked so far
        self._sent: deque[float] = deque(maxlen=_MEMORY)
        self._arrived = 0.0  # the number of the target that NAOqi has, with a fraction between two
        self._shown, self._echoes = 0.0, 0

    @property
    def heard(self) -> bool:
        return self._echoes >= _PROOF

    @property
    def lag(self) -> float:
        """How many cycles NAOqi is behind."""
        return max(self.cycles - 1 - self._arrived, 0.0)

    def mark(self, target: float) -> float:
        """The value to send in this cycle."""
        self._sent.append(marked := target + _FLOOR + _STEP * abs(self.cycles % (2 * _SLOPE) - _SLOPE))
        self.cycles += 1
        return marked

    def hear(self, shown: float) -> None:
        """Targets arrive in their order, so the match is the first one after the last match."""
        if shown == self._shown:
            return
        self._shown, oldest = shown, self.cycles - len(self._sent)
        for number in range(max(int(self._arrived), oldest), self.cycles - 1):
            before, after = self._sent[number - oldest], self._sent[number - oldest + 1]
            share = (shown - before) / (after - before) if after != before else -1.0
            if -0.1 <= share <= 1.1 and number + share > self._arrived:  # the margin is for rounding
                self._arrived, self._echoes = number + share, self._echoes + 1
                return
