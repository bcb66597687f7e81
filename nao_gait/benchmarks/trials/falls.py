"""How hard the head hits the floor when the robot is knocked over."""

from __future__ import annotations

import cmath
import math

from nao_gait.benchmarks.trials.measures import awake
from nao_gait.parameters import Parameters
from nao_gait.signals import Velocity

_SIDES = 8
_KNOCK = 7.0  # N·s
_STROLL = Velocity(0.15)


def head_blows(parameters: Parameters, seed: int) -> list[float]:
    """N: the peak force on the head of a walking robot that is knocked over, from each of eight sides."""
    blows = []
    for side in range(_SIDES):
        rig = awake(parameters, seed)
        rig.stops_at_a_fall = False
        rig.run(1.0 + 0.05 * side, _STROLL)
        rig.simulation.head_blow = 0.0
        rig.simulation.push(cmath.rect(_KNOCK, math.tau * side / _SIDES))
        rig.run(1.5)
        blows.append(rig.simulation.head_blow)
    return blows
