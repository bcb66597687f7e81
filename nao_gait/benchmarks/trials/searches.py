"""The most that one robot manages. A search that never meets a failure gives its ceiling."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable

import numpy as np

from nao_gait.benchmarks.trials import measures
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Velocity
from nao_gait.sim.trials import Rig

ROUGHEST = 30.0  # mm
STEEPEST = 20.0  # degrees
HARDEST = 7.875  # N·s
HARDEST_WITHOUT_A_STEP = 3.96875  # N·s
_STRIDE = 0.4  # s


def highest(passes: Callable[[float], bool], step: float, ceiling: float) -> float:
    """A multiple of `step` that passes, while the next one fails. Found by bisection."""
    levels = range(1, round(ceiling / step) + 1)
    return step * bisect(levels, False, key=lambda level: not passes(level * step))


def top_speed(parameters: Parameters, direction: Velocity, seed: int) -> float:
    """The true speed at the best request up to the limit."""
    limit, best = measures.speed_limit(parameters, direction), 0.0
    for share in (1.0, 0.9, 0.8, 0.65, 0.5, 0.25):
        if share * limit > best:
            request = Velocity(*np.multiply(direction, share * limit).tolist())
            best = max(best, measures.held_speed(parameters, request, seed))
    return best


def roughest_tiles(parameters: Parameters, seed: int) -> float:
    return highest(lambda millimetres: measures.crosses_tiles(parameters, millimetres, seed), 2.0, ROUGHEST)


def steepest_slope(parameters: Parameters, sign: int, seed: int) -> float:
    return highest(lambda degrees: measures.walks_slope(parameters, sign * degrees, seed), 2.0, STEEPEST)


def steepest_ramp(parameters: Parameters, sign: int, seed: int) -> float:
    return highest(lambda degrees: measures.crosses_ramp(parameters, sign * degrees, seed), 2.0, STEEPEST)


def hardest_push_on(rig: Rig, request: Velocity, direction: complex) -> float:
    """N·s. The rig is left as it was."""
    return highest(lambda impulse: measures.survives(rig, request, impulse * direction), 0.125, HARDEST)


def hardest_push(parameters: Parameters, request: Velocity, direction: complex, seed: int) -> float:
    """The seed also picks the moment of the stride."""
    rig = measures.awake(parameters, seed)
    rig.run(2.5 + 0.13 * seed % _STRIDE, request)
    return hardest_push_on(rig, request, direction)


def push_without_a_step(parameters: Parameters, direction: complex, seed: int = 0, resolution: float = 1 / 32) -> float:
    """N·s that a standing robot which may not step survives."""
    rig = measures.awake(parameters.updated({"balance.stepping": False}), seed)
    rig.run(1.0)
    return highest(
        lambda impulse: measures.survives(rig, STILL, impulse * direction), resolution, HARDEST_WITHOUT_A_STEP
    )
