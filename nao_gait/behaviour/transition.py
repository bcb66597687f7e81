"""A smooth change of the supervisor's hold on the joints."""

from __future__ import annotations

from collections.abc import Sequence

from nao_gait.numerics import Floats, blend, clamp, smoothstep

Move = tuple[Floats, float, float]  # a pose, its share and the seconds to reach them

_DURATION_RANGE = (0.8, 2.2)  # s at the default speed
_DEFAULT_SPEED = 0.6  # rad/s


def travel_time(start: Floats, end: Floats, speed: float) -> float:
    """Seconds for a move between two poses."""
    distance = max(abs(a - b) for a, b in zip(start, end))
    return clamp(distance / _DEFAULT_SPEED, *_DURATION_RANGE) * _DEFAULT_SPEED / speed


class Transition:
    """Moves the held pose, and its share against the walk's, to new values after a delay."""

    def __init__(self, pose: Floats, share: float) -> None:
        self.pose, self.share = pose, share
        self.start(pose, share, 0.0)

    @property
    def overtime(self) -> float:
        """Seconds since the move ended; negative before."""
        return self._time - self._duration

    def start(self, pose: Floats, share: float, duration: float, delay: float = 0.0) -> None:
        # A pose with no share has no effect yet, so it need not be approached.
        self._poses = (self.pose if self.share else pose, pose)
        self._shares = (self.share, share)
        self._duration, self._time = duration, -delay
        self._arrived = False
        self._later: list[Move] = []

    def follow(self, moves: Sequence[Move], delay: float) -> None:
        """One after the other."""
        self.start(*moves[0], delay)
        self._later = list(moves[1:])

    def advance(self, dt: float) -> None:
        self._time += dt
        if self._arrived:
            return
        self._arrived = self.overtime >= 0.0
        if self._arrived:
            self.pose, self.share = self._poses[1], self._shares[1]
            if self._later:
                self.follow(self._later, 0.0)
        elif self._time > 0.0:
            progress = smoothstep(self._time / self._duration)
            self.pose = blend(*self._poses, progress)
            self.share = self._shares[0] + progress * (self._shares[1] - self._shares[0])
