"""The demonstration walk, which the nodes and `Walker` both can be taken through."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

from nao_gait.signals import STILL, Answer, Mode, Velocity
from nao_gait.sim.simulation import Simulation


class Pilot(Protocol):
    """A controller with a robot attached."""

    @property
    def mode(self) -> Mode: ...

    def wake(self) -> Answer: ...

    def rest(self) -> Answer: ...

    def cycle(self, request: Velocity) -> None:
        """Run one control cycle with this request in force."""


class Leg(NamedTuple):
    title: str
    seconds: float
    request: Velocity = STILL


TOUR = (
    Leg("sit", 0.1),
    Leg("wake", 2.9),
    Leg("walk forward", 4.5, Velocity(x=0.2)),
    Leg("walk sideways", 3.0, Velocity(y=0.1)),
    Leg("turn", 2.0, Velocity(yaw=1.0)),
    Leg("walk a curve", 2.5, Velocity(x=0.15, yaw=0.6)),
    Leg("stop", 2.0),
    Leg("rest", 3.0),
)


def run_tour(pilot: Pilot, simulation: Simulation, seconds: float, report: Callable[[str], None]) -> None:
    """Take the tour, for `seconds` at most. A fall ends it."""
    end = 0.0
    for leg in TOUR:
        if simulation.time >= seconds - 1e-9 or simulation.fell:
            return
        report(f"{simulation.time:5.1f} s  {leg.title}")
        if leg.title in ("wake", "rest"):
            answer = pilot.wake() if leg.title == "wake" else pilot.rest()
            if not answer.accepted:
                report(answer.reason)
        end += leg.seconds
        while simulation.time < min(end, seconds) - 1e-9 and not simulation.fell:
            pilot.cycle(leg.request)


def summary(pilot: Pilot, simulation: Simulation) -> dict[str, object]:
    """What truly happened."""
    x, y, heading = simulation.pose
    return {
        "fell": simulation.fell,
        "seconds": round(simulation.time, 3),
        "distance_m": simulation.path_length,
        "final_x_m": x,
        "final_y_m": y,
        "final_heading_deg": math.degrees(heading),
        "final_mode": pilot.mode.value,
    }
