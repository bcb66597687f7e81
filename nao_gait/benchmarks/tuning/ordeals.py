"""What the search for the defaults puts each robot through. A good walk fails each ordeal at times."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nao_gait.benchmarks.trials.measures import awake, is_up
from nao_gait.benchmarks.trials.standing import leg_heat
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Velocity
from nao_gait.sim.trials import Rig
from nao_gait.vectors import Vector2

_STROLL, _SPRINT, _FULL_STICK = Velocity(0.15), Velocity(0.45), (1.0, 0.5, 4.0)
_STANDING_PUSH, _WALKING_PUSH, _SPRINTING_PUSH = (3.5, 3.0), (3.9, 2.7), (3.0, 2.5)  # N·s along the way, and across
_RECOVERY = 1.7  # s
_CABLE = 60.0  # N/m
_TILES = 0.02  # m
_FALL, _NEAR_MISS = 0.6, 0.4  # rad of lean at which a robot is lost, and what coming that near costs
_TYPICAL = (0.45, 0.25, 2.3)  # m/s and rad/s
_TYPICAL_HEAT = 1.5  # W, of the hottest leg motor in a stroll
_STICK_HOLD = 1.2  # s


class Marks(NamedTuple):
    """Each is 1 at best, and 0 for a fall."""

    pushed_standing: float
    pushed_walking: float
    pushed_sprinting: float
    cable: float
    tiles: float
    full_stick: float
    speed: float  # this and the next are about 1 for a good walk
    coolness: float

    @property
    def robustness(self) -> float:
        return float(np.average(self[:-2], weights=(1.0, 4.0, 2.0, 1.0, 1.5, 2.0)))


def _mark(rig: Rig, seconds: float, request: Velocity, touch: Callable[[Rig], object] = bool) -> float:
    """A near miss counts for less, which tells a search more than falls alone do."""
    (roll, pitch, _), leans = rig.simulation.attitude, [0.0]

    def watch(rig: Rig) -> None:
        leans.append(math.dist(rig.simulation.attitude[:2], (roll, pitch)))
        touch(rig)

    rig.run(seconds, request, watch)
    return is_up(rig) * (1.0 - _NEAR_MISS * min(max(leans) / _FALL, 1.0))


def _pushed(rig: Rig, request: Velocity, sizes: tuple[float, float], times: int, rng: np.random.Generator) -> float:
    """From all round, each at another moment of the stride."""
    marks, first = [], rng.uniform(0.0, math.tau)
    for bearing in first + np.arange(times) * math.tau / times:
        rig.run(rng.uniform(0.0, 0.25), request)
        pushed = copy.deepcopy(rig)
        pushed.simulation.push(Vector2(sizes[0] * math.cos(bearing), sizes[1] * math.sin(bearing)))
        marks.append(_mark(pushed, _RECOVERY, request))
    return float(np.mean(marks))


def on_a_cable(rig: Rig, speed: float, plug: str) -> float:
    data, body = rig.simulation.data, rig.simulation.model.body(plug).id
    taut = data.xipos[body, 0] + speed

    def pull(_: Rig) -> None:
        data.xfrc_applied[body, 0] = -_CABLE * max(data.xipos[body, 0] - taut, 0.0)

    return _mark(rig, 4.0, Velocity(speed), pull)


def marks_on(start: Parameters, changes: dict[str, float], seed: int) -> Marks:
    """The robots are woken with the `start`, so that all trials share that. A third each are drawn, wide and worn."""
    rng, build = np.random.default_rng([seed, 13]), ("drawn", "wide", "worn")[seed % 3]

    def robot(**sim: object) -> Rig:
        rig = awake(start, seed, build=build, **sim)
        rig.walker.set_parameters(changes)
        return rig

    rig = robot()
    standing = _pushed(rig, STILL, _STANDING_PUSH, 1, rng)
    rig.run(2.4, _STROLL)
    coolness = 2.0 / (1.0 + leg_heat(rig, 1.5, _STROLL) / _TYPICAL_HEAT)
    cable = on_a_cable(copy.deepcopy(rig), rng.uniform(0.15, 0.35), ("Head", "torso")[seed % 2])
    walking = _pushed(rig, _STROLL, _WALKING_PUSH, 4, rng)
    rig.run(1.2, _SPRINT)
    sprinting = _pushed(rig, _SPRINT, _SPRINTING_PUSH, 2, rng)
    speed = rig.run(2.0, Velocity(1.0)).x / _TYPICAL[0]
    sticks = []
    for way in rng.uniform(-1.0, 1.0, (3, 3)):
        before = rig.travel.copy()
        sticks.append(_mark(rig, _STICK_HOLD, Velocity(*(way * _FULL_STICK).tolist())))
        speed += float(np.dot((rig.travel - before) / _STICK_HOLD / _TYPICAL, way / np.linalg.norm(way))) / 3.0
    rig = robot(world="tiles", tile_height=_TILES)
    rig.run(1.5, Velocity(0.25))
    tiles = _mark(rig, 4.0, Velocity(0.2))
    tiles *= min(rig.simulation.pose[0] / 0.9, 1.0)
    return Marks(standing, walking, sprinting, cable, tiles, min(sticks), speed / 1.6, coolness)
