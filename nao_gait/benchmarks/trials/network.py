"""A walk over the worst network that is accepted, until the cable is pulled."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nao_gait.benchmarks.trials.measures import is_up
from nao_gait.parameters import Parameters
from nao_gait.robots.lola.round_trip import LONGEST, MOST_JITTER
from nao_gait.signals import Velocity
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

_JITTER_INTERVAL = 0.25  # s, which is one packet in twenty
_HOLDS, _FROZEN = (1.5, 1.5, 1.5), 3.0  # s


class Outcome(NamedTuple):
    was_troubled: bool  # it fell, stopped or warned in the walk
    toppled: bool  # once frozen


def pulled_cable(parameters: Parameters, seed: int) -> Outcome:
    """At full stick, with a new direction every 1.5 s. The seed also picks the moment."""
    parameters, rng = (
        parameters.updated({"sim.seed": seed, "sim.link_delay": LONGEST}),
        np.random.default_rng([seed, 7]),
    )
    build = Build.from_parameters(parameters.sim)
    rig = Rig(parameters, replace(build, longest_stall=MOST_JITTER, stall_interval=_JITTER_INTERVAL))
    rig.spoil = lambda frame: replace(frame, round_trip=LONGEST)
    rig.wake()
    for seconds in (*_HOLDS, rng.uniform(0.3, 1.5)):
        way = rng.normal(size=3) ** 3
        rig.run(seconds, Velocity(*(way * (1.0, 0.5, 5.0) / np.linalg.norm(way)).tolist()))
    was_troubled, command = not is_up(rig) or bool(rig.walker.warnings), rig.walker.guard.command(None)
    for _ in range(round(_FROZEN / parameters.robot.cycle)):
        rig.simulation.step(command)
    return Outcome(was_troubled, rig.simulation.fell)
