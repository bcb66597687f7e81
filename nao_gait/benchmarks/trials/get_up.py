"""How surely, how fast and how gently the robot gets up."""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nao_gait.numerics import wrap_angle
from nao_gait.parameters import Parameters
from nao_gait.planar import Pose
from nao_gait.signals import Mode, Velocity
from nao_gait.sim.build import Build
from nao_gait.sim.starts import STARTS, extent, scattered
from nao_gait.sim.terrain import Block
from nao_gait.sim.trials import Rig

ALL_STARTS = (*STARTS, "slumped")
_WALLS = {"back_to_a_wall": -1.0, "face_to_a_wall": 1.0}  # on which side along x
PATIENCE = 25.0  # s
_STROLL, _STROLL_TIME, _WALKED = Velocity(0.15), 3.0, 0.2  # m/s, s, and the m that show it can walk
_KNOCK = 7.0  # N·s
_WALL_GAPS = 0.28, 0.5  # m
_FRICTIONS = 0.4, 1.0


class Outcome(NamedTuple):
    seconds: float  # until it stood; infinite unless it then walked
    head_blow: float  # N, while getting up
    position_error: float = 0.0  # m and
    heading_error: float = 0.0  # rad that the odometry has lost since before the fall


def spread_robot(parameters: Parameters, seed: int) -> Build:
    """Randomised, and worn if the seed is odd, on a floor from smooth to grippy. It does not heat."""
    sim = replace(parameters.sim, build="worn" if seed % 2 else "drawn", seed=seed, heat=False, start="crouched")
    return replace(Build.from_parameters(sim), friction=np.random.default_rng([seed, 8]).uniform(*_FRICTIONS))


def lying(parameters: Parameters, start: str, build: Build) -> Rig:
    """A limp robot in one of `ALL_STARTS`, whose walker has seen it lie for a moment."""
    walls = []
    if side := _WALLS.get(start):
        distance = extent(scattered(STARTS[start], build.seed), (side, 0.0, 0.0))
        walls.append(Block((side * (distance + 0.05), 0.0, 0.3), (0.1, 4.0, 0.6), 0.0))
    rig = Rig(parameters, replace(build, slumped=True) if start == "slumped" else replace(build, lying=start), walls)
    rig.run(0.5)
    return rig


def get_up(rig: Rig, onward: Velocity = _STROLL) -> Outcome:
    """It has to walk `onward` afterwards."""
    simulation, walker = rig.simulation, rig.walker
    began, simulation.head_blow = simulation.time, 0.0
    walker.get_up()
    while walker.status.mode in (Mode.GETTING_UP, Mode.WAKING) and simulation.time - began < PATIENCE:
        rig.run(0.0)
    seconds, blow, place, stood = simulation.time - began, simulation.head_blow, simulation.pose, simulation.stands
    simulation.head_blow = None
    rig.run(_STROLL_TIME, onward)
    walked = stood and simulation.stands and math.dist(place[:2], simulation.pose[:2]) > _WALKED
    return Outcome(seconds if walked else math.inf, blow)


def from_start(parameters: Parameters, start: str, seed: int) -> Outcome:
    away_from_the_wall = Velocity(-_WALLS.get(start, -1.0) * _STROLL.x)
    return get_up(lying(parameters, start, spread_robot(parameters, seed)), away_from_the_wall)


def knocked_over(parameters: Parameters, seed: int) -> Outcome:
    """One round: it walks, is knocked over from a random side, gets up and walks on."""
    rig, rng = Rig.awake(parameters, spread_robot(parameters, seed)), np.random.default_rng([seed, 9])
    rig.run(rng.uniform(1.0, 2.0), _STROLL)
    before = _poses(rig)
    while rig.walker.status.mode in (Mode.WALKING, Mode.STOPPING, Mode.STANDING):
        rig.simulation.push(cmath.rect(_KNOCK, rng.uniform(0.0, math.tau)))
        rig.run(2.5)
    outcome = get_up(rig)
    truth, belief = (end.relative_to(start) for start, end in zip(before, _poses(rig)))
    position_error, heading_error = math.dist(truth[:2], belief[:2]), abs(wrap_angle(truth.yaw - belief.yaw))
    return outcome._replace(position_error=position_error, heading_error=heading_error)


def knocked_against_a_wall(parameters: Parameters, seed: int) -> Outcome:
    """From a stand. Twelve seeds in a row cover the distances to the wall."""
    wall = Block((np.interp(seed % 12, (0, 11), _WALL_GAPS).item() + 0.05, 0.0, 0.5), (0.1, 4.0, 1.0))
    rig = Rig.awake(parameters, spread_robot(parameters, seed), [wall])
    rig.simulation.push(_KNOCK)
    rig.run(3.0)
    return get_up(rig, Velocity(-_STROLL.x))


def _poses(rig: Rig) -> tuple[Pose, Pose]:
    """The true one, and the odometry's."""
    x, y, _, heading = rig.estimate.odometry
    return Pose(*rig.simulation.pose), Pose(x, y, heading)
