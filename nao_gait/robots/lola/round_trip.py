"""What echoes say of the link to a robot, and whether it can carry a walk."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

ROUND_TRIP_FIGURE = "link"  # on /diagnostics
LONGEST, MOST_JITTER = 0.02, 0.02  # s; docs/v6.md has the walks at these
_WORST = 0.08  # s; the guard ends a walk after little more
_RARE = 0.95  # the quantile that gives the jitter


class RoundTrip(NamedTuple):
    """In s."""

    typical: float
    jitter: float  # by which one echo in twenty is later than the quickest
    worst: float

    @classmethod
    def of(cls, times: Sequence[float]) -> RoundTrip:
        ranked = sorted(times)
        return cls(ranked[len(ranked) // 2], ranked[int(_RARE * len(ranked))] - ranked[0], ranked[-1])

    def __str__(self) -> str:
        return "round trip {:.1f} ms, jitter {:.1f} ms, at worst {:.0f} ms".format(*(1e3 * time for time in self))

    @property
    def objection(self) -> str:
        """With its cure; empty if the link will do."""
        if self.typical <= LONGEST and self.jitter <= MOST_JITTER and self.worst <= _WORST:
            return ""
        flaw = "slow" if self.typical - self.jitter > LONGEST / 2.0 else "uneven"
        return (
            f"the link is too {flaw} to walk over: {self}, where"
            f" {1e3 * LONGEST:.0f}, {1e3 * MOST_JITTER:.0f} and {1e3 * _WORST:.0f} ms are allowed."
            " Use a cable instead of Wi-Fi, and close busy programs on this computer"
        )
