"""Where the leg joints should be by now, going by their targets alone."""

from __future__ import annotations

from collections import deque

from nao_gait.numerics import Floats, blend, lag_share

_DEAD_CYCLES = 3  # of a link and its servos: 36 ms on board, 60 ms through NAOqi
_LAG = 0.024  # s


class ServoModel:
    def __init__(self) -> None:
        self.angles: Floats = ()
        self._in_transit: deque[Floats] = deque(maxlen=_DEAD_CYCLES)

    def advance(self, dt: float, targets: Floats) -> Floats:
        self._in_transit.append(targets)
        self.angles = blend(self.angles or targets, self._in_transit[0], lag_share(dt, _LAG))
        return self.angles
