"""How fast a twin can be driven before it falls."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np

from nao_gait.parameters import SPECS, Parameters
from nao_gait.scoring import measures
from nao_gait.scoring.objective import robot_of
from nao_gait.signals import Velocity

DIRECTIONS = {
    "limits.forward": Velocity(1.0),
    "limits.backward": Velocity(-1.0),
    "limits.sideways": Velocity(y=1.0),
    "limits.turn": Velocity(yaw=1.0),
}
_ACCELERATIONS = ("limits.acceleration", "limits.braking", "limits.sideways_acceleration", "limits.turn_acceleration")
_FULL_STICK = 10.0  # beyond any limit
_LEVELS = 15  # up to the parameter's maximum
_FIRST_SEED = 2000  # above those of the search
_CHANGES, _HOLD = 10, 2.0  # of the stick in one ride, and s for each
_BACKING_OFF, _ROUNDS = 0.88, 8
STEPS = 5 * len(DIRECTIONS) + 2  # about how often `progress` is called


class SpeedLimits(NamedTuple):
    values: dict[str, float]  # the parameters, with the margin taken off
    edges: dict[str, float]  # each speed limit without the margin
    speeds: dict[str, float]  # the true speeds that the robots then make, on average
    falls: int  # in the last rides; none, unless the twin falls however slowly it walks


def straight_run(parameters: Parameters, direction: Velocity, seed: int) -> float | None:
    """The true speed at full stick. None unless the robot is still up after it has stopped."""
    rig, request = measures.awake(robot_of(parameters, seed), seed), Velocity(*np.multiply(direction, _FULL_STICK))
    rig.run(2.5, request)
    made = rig.run(3.0, request)
    rig.run(2.5)
    return float(np.dot(made, direction)) if measures.is_up(rig) else None


def survives_full_stick(parameters: Parameters, seed: int) -> bool:
    """The stick is thrown from one random place on its rim to the next."""
    rig, limits = measures.awake(robot_of(parameters, seed), seed), parameters.limits
    for x, y, yaw in np.random.default_rng([seed, 10]).normal(size=(_CHANGES, 3)) ** 3 * _FULL_STICK**3:
        if measures.is_up(rig):
            rig.run(_HOLD, Velocity(x * limits.forward, y * limits.sideways, yaw * limits.turn))
    rig.run(2.5)
    return measures.is_up(rig)


def safe_limits(
    parameters: Parameters, robots: int, margin: float, pool: Executor, progress: Callable[[], object] = bool
) -> SpeedLimits:
    """First each direction alone, on so many robots. Then all together, on twice as many. Then the `margin`."""
    seeds = range(_FIRST_SEED, _FIRST_SEED + robots)

    def runs(limits: Mapping[str, float], name: str) -> list[float | None]:
        speeds = list(pool.map(partial(straight_run, parameters.updated(limits), DIRECTIONS[name]), seeds))
        progress()
        return speeds

    def edge(name: str) -> float:
        step, low, high = _bounds(name)[1] / _LEVELS, 1, _LEVELS + 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if None in runs(_scaled({name: middle * step}, 1.0), name) else (middle, high)
        return low * step

    values = parameters.values()
    edges = _scaled({name: edge(name) for name in DIRECTIONS} | {n: float(values[n]) for n in _ACCELERATIONS}, 1.0)
    for turn in range(_ROUNDS):
        edges = _scaled(edges, _BACKING_OFF if turn else 1.0)
        rides = range(seeds.stop, seeds.stop + 2 * robots)
        falls = list(pool.map(partial(survives_full_stick, parameters.updated(edges)), rides)).count(False)
        progress()
        if not falls:
            break
    limits = edges | _scaled({name: edges[name] for name in DIRECTIONS}, 1.0 - margin)
    speeds = {name: float(np.mean([speed or 0.0 for speed in runs(limits, name)])) for name in DIRECTIONS}
    return SpeedLimits(limits, {name: edges[name] for name in DIRECTIONS}, speeds, falls)


def _bounds(name: str) -> tuple[float, float]:
    return SPECS[name].bounds or (0.0, 0.0)


def _scaled(limits: Mapping[str, float], share: float) -> dict[str, float]:
    return {name: float(np.clip(round(share * limit, 3), *_bounds(name))) for name, limit in limits.items()}
