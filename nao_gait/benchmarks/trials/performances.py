"""Animations and postures, on a spread of robots and floors."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

import numpy as np

from nao_gait.benchmarks.trials.get_up import ALL_STARTS, lying, spread_robot
from nao_gait.parameters import Parameters
from nao_gait.safety.lying import Lie, lie_of
from nao_gait.signals import Mode
from nao_gait.sim.trials import Rig

PUSH = 1.5  # N·s
_PATIENCE = 30.0  # s for a change of posture
_SHORTEST = 4.0  # s, of the gestures with legs
_OPEN_FLOOR = [start for start in ALL_STARTS if "wall" not in start]


def finish(rig: Rig, seconds: float = math.inf) -> None:
    end = rig.simulation.time + seconds
    while rig.walker.is_performing and rig.simulation.time < end:
        rig.run(0.0)


def falls_in(parameters: Parameters, animation: str, upset: str, seed: int) -> bool:
    """The `upset` comes at a random moment: "stop", "push" or none."""
    rig, rng = Rig.awake(parameters, spread_robot(parameters, seed)), np.random.default_rng([seed, 10])
    if not (answer := rig.walker.play(animation)).accepted:
        raise ValueError(answer.reason)
    rig.run(rng.uniform(1.0, _SHORTEST))
    if upset == "stop":
        rig.walker.stop()
    elif upset == "push":
        rig.simulation.push(cmath.rect(PUSH, rng.uniform(0.0, math.tau)))
    finish(rig)
    rig.run(2.0)
    return rig.simulation.fell


class Sat(NamedTuple):
    succeeded: bool  # it sat, stayed so with its motors off, and stood up again
    seconds: float  # until it sat
    head_blow: float  # N, from when it last stood


def sits(parameters: Parameters, from_the_floor: bool, seed: int) -> Sat:
    build = spread_robot(parameters, seed)
    rig = (
        lying(parameters, _OPEN_FLOOR[seed % len(_OPEN_FLOOR)], build)
        if from_the_floor
        else Rig.awake(parameters, build)
    )
    walker, simulation, began = rig.walker, rig.simulation, rig.simulation.time
    walker.go_to_posture("sit")
    while walker.is_performing and walker.status.mode not in (Mode.CROUCHING, Mode.SITTING):
        rig.run(0.0)
    simulation.head_blow = 0.0
    finish(rig, _PATIENCE)
    seconds, sat = simulation.time - began, walker.status.mode is Mode.SITTING
    walker.rest()
    rig.run(5.0)
    sat &= lie_of(tuple(simulation.joint_positions), simulation.attitude[:2]) is Lie.SITTING
    walker.go_to_posture("stand")
    finish(rig, _PATIENCE)
    return Sat(sat and simulation.stands, seconds, simulation.head_blow)
