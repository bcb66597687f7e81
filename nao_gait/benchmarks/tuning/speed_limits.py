"""How fast a twin can be driven before it falls."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from nao_gait.benchmarks.trials import measures
from nao_gait.benchmarks.tuning.objective import robot_of, within_defaults
from nao_gait.parameters import SPECS, Parameters
from nao_gait.signals import Velocity

DIRECTIONS = {
    "limits.forward": Velocity(1.0),
    "limits.backward": Velocity(-1.0),
    "limits.sideways": Velocity(y=1.0),
    "limits.turn": Velocity(yaw=1.0),
}
_ACCELERATIONS = (
    "limits.acceleration", "limits.backward_acceleration", "limits.braking", "limits.sideways_acceleration",
    "limits.turn_acceleration",
)  # fmt: skip
_FULL_STICK = 10.0  # beyond any limit
_LEVELS = 15  # up to the parameter's maximum
_WORTH_IT = 0.25  # of a rise in the limit has to show in the true speed
_FIRST_SEED = 2000  # above those of the search
_CHANGES, _HOLD = 8, 2.5  # of the stick in one ride, and s for each
_BACKING_OFF, _ROUNDS = 0.88, 8
STEPS = 6 * len(DIRECTIONS) + 2  # about how often `progress` is called

Speeds = list[float | None]  # of each robot; None for one that fell


class SpeedLimits(NamedTuple):
    values: dict[str, float]  # the parameters, with the margin taken off, and none above its default
    edges: dict[str, float]  # each without the margin
    speeds: dict[str, float]  # the true speeds that the robots then make, on average
    falls: int  # in the last runs; none, unless the twin falls however slowly it walks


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

    def runs(limits: Mapping[str, float], name: str) -> Speeds:
        speeds = list(pool.map(partial(straight_run, parameters.updated(limits), DIRECTIONS[name]), seeds))
        progress()
        return speeds

    values = parameters.values()
    edges = {name: _edge(name, runs) for name in DIRECTIONS} | {name: float(values[name]) for name in _ACCELERATIONS}
    rides, falls = range(seeds.stop, seeds.stop + 2 * robots), 0
    for _ in range(_ROUNDS):
        edges = _scaled(edges, _BACKING_OFF if falls else 1.0)
        limits = within_defaults(_scaled(edges, 1.0 - margin), parameters)
        falls = list(pool.map(partial(survives_full_stick, parameters.updated(edges)), rides)).count(False)
        progress()
        speeds = {} if falls else {name: runs(limits, name) for name in DIRECTIONS}
        if not (falls := falls + sum(each.count(None) for each in speeds.values())):
            break
    return SpeedLimits(limits, edges, {name: _mean(each) for name, each in speeds.items()}, falls)


def is_highest(name: str, edge: float) -> bool:
    """Whether the search for this speed has ended at the top of its range, without finding a fall."""
    return name in DIRECTIONS and edge >= _bounds(name)[1]


def _edge(name: str, runs: Callable[[Mapping[str, float], str], Speeds]) -> float:
    """The highest limit without a fall, or a lower one if the robots are as fast with that."""
    step, low, high = _bounds(name)[1] / _LEVELS, 1, _LEVELS + 1
    speeds = cache(lambda level: runs(_scaled({name: level * step}, 1.0), name))
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if None in speeds(middle) else (middle, high)
    while low > 1 and _mean(speeds(low)) - _mean(speeds(low - 1)) < _WORTH_IT * step:
        low -= 1
    return low * step


def _mean(speeds: Speeds) -> float:
    return float(np.mean([speed or 0.0 for speed in speeds]))


def _bounds(name: str) -> tuple[float, float]:
    return SPECS[name].bounds or (0.0, 0.0)


def _scaled(limits: Mapping[str, float], share: float) -> dict[str, float]:
    return {name: float(np.clip(round(share * limit, 3), *_bounds(name))) for name, limit in limits.items()}
