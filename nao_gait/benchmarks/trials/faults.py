"""What the walk makes of faults, and whether it finds faults that are not there."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nao_gait.benchmarks.trials.measures import awake, is_up
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Mode, Velocity
from nao_gait.sim.faults import KINDS, Fault
from nao_gait.sim.trials import Rig
from nao_gait.vectors import Vector2

_REQUESTS = (Velocity(0.2), Velocity(0.3), STILL, Velocity(0.1, 0.05, 0.6), Velocity(-0.15), Velocity(1.0))
_WATCHED = 9.0  # s after the fault
_STICK_HOLD, _STICK_CHANGES = 1.5, 20  # s, and how many
FLOORS = ("flat", "tiles", "slope", "pushes")


class Outcome(NamedTuple):
    fell: bool
    named: bool
    stopped: bool  # it no longer follows the request
    speed_error: float  # m/s at the end, if it does
    said: frozenset[str]


def is_possible(sensor: str, kind: str) -> bool:
    """Only a gyro is known to come with the wrong sign."""
    return kind != "reversed" or sensor.startswith("gyro")


def endure(rig: Rig, fault: Fault, request: Velocity) -> Outcome:
    said: set[str] = set()
    rig.spoil = fault.spoil

    def listen(rig: Rig) -> None:
        said.update(rig.walker.warnings)

    rig.run(fault.start - rig.simulation.time + _WATCHED - 3.0, request, listen)
    made = rig.run(3.0, request, listen)
    stopped = rig.walker.status.mode is not (Mode.STANDING if request == STILL else Mode.WALKING)
    named = any(name in warning for name in fault.names for warning in said)
    error = (
        0.0
        if stopped
        else math.dist(made[:2], rig.walker.status.applied[:2] if request == _REQUESTS[-1] else request[:2])
    )
    return Outcome(rig.simulation.fell, named, stopped, error, frozenset(said))


def fault_trial(parameters: Parameters, sensor: str, kind: str, seed: int) -> Outcome:
    """The seed draws the robot, the part, the size and the moment, and picks a stand or one of five walks."""
    rig, rng = awake(parameters, seed), np.random.default_rng([seed, 4, KINDS.index(kind)])
    fault = Fault.drawn(sensor, kind, rng, rig.simulation.time + rng.uniform(1.5, 2.5))
    if kind == "reversed":  # it must show in the first steps
        fault.start = rig.simulation.time
    return endure(rig, fault, _REQUESTS[seed % len(_REQUESTS)])


def false_alarms(
    parameters: Parameters, seed: int, watch: Callable[[Rig], object] = bool
) -> tuple[bool, frozenset[str]]:
    """Whether a healthy robot fell in 30 s at full stick, and the warnings up to a second before that."""
    floor, rng = FLOORS[seed % len(FLOORS)], np.random.default_rng([seed, 5])
    rig = awake(parameters, seed, **({"world": "tiles", "tile_height": 0.008} if floor == "tiles" else {}))
    first_said: dict[str, float] = {}

    def listen(rig: Rig) -> None:
        for warning in rig.walker.warnings:
            first_said.setdefault(warning, rig.simulation.time)
        watch(rig)

    for change in range(_STICK_CHANGES):
        x, y, yaw = rng.uniform(-1.0, 1.0, 3) * (1.0, 0.5, 4.0)
        if floor == "tiles":  # they lie ahead, so it keeps to them
            away = Vector2(1.4, 0.0) - Vector2(*rig.simulation.pose[:2])
            way = (away / away.length).rotated(-rig.simulation.pose[2])
            x, y, yaw = (way.x, way.y / 2.0, yaw / 4.0) if away.length > 0.6 else (x, y, yaw)
        rig.simulation.tip_floor(
            math.radians((-1) ** (seed // 4) * 8.0) / 3.0 * (floor == "slope" and change in (2, 3))
        )
        if floor == "pushes" and change % 2:
            rig.simulation.push(Vector2(rng.uniform(0.5, 1.5), 0.0).rotated(rng.uniform(0.0, math.tau)))
        rig.run(_STICK_HOLD, STILL if change % 7 == 6 else Velocity(float(x), float(y), float(yaw)), listen)
        if not is_up(rig):
            break
    end = rig.simulation.time - (1.0 if rig.simulation.fell else 0.0)
    return rig.simulation.fell, frozenset(warning for warning, time in first_said.items() if time <= end)
