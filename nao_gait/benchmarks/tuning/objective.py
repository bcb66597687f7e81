"""What the search varies, and what it makes of a walk."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from nao_gait.benchmarks.trials import measures
from nao_gait.gait.registry import TRAITS
from nao_gait.parameters import SPECS, Parameters, files
from nao_gait.signals import Velocity
from nao_gait.vectors import Vector2

_COMMON = (
    "gait.hip_height", "gait.hip_forward", "gait.lean", "limits.forward", "limits.acceleration", "limits.braking",
    "posture.ankle_pitch_kp", "posture.ankle_pitch_kd", "posture.hip_pitch_kp", "posture.hip_pitch_kd",
    "posture.hip_roll_kd", "arms.gain",
)  # fmt: skip
_REACH = 0.12  # of a parameter's range, either side of where the search starts
_SLOWEST = 0.2  # m/s
_PUSH = 1.8  # N·s
_TYPICAL_SPEED, _TYPICAL_COST = 0.45, 2.0


class Weights(NamedTuple):
    speed: float
    robustness: float
    energy: float


class Merits(NamedTuple):
    """Each is about 1 for a good walk, and 0 for none."""

    speed: float  # top speed forward, and the share of a joystick that is followed
    robustness: float  # share of the trials without a fall
    energy: float  # of the cost of transport

    def score(self, weights: Weights) -> float:
        """A fall breaks a robot, so speed and efficiency count only as far as the robot stays up."""
        gains = self.robustness * (weights.speed * self.speed + weights.energy * self.energy)
        return (gains + weights.robustness * self.robustness) / sum(weights)


def default_limits(parameters: Parameters) -> dict[str, float]:
    """Those of this link and generator. No search goes above them, as they rest on far more runs than it makes."""
    usual = files.load(files.link_of(parameters), overrides={"gait.generator": parameters.gait.generator}).values()
    return {name: float(usual[name]) for name in files.cautious_limits() if name.startswith("limits.")}


def within_defaults(values: Mapping[str, Any], parameters: Parameters) -> dict[str, Any]:
    """These values, with no limit above its default."""
    ceilings = default_limits(parameters)
    return {name: min(value, ceilings[name]) if name in ceilings else value for name, value in values.items()}


def search_space(parameters: Parameters) -> dict[str, tuple[float, float]]:
    generator, space = parameters.gait.generator, {}
    ceilings, values = default_limits(parameters), parameters.values()
    for name in (*_COMMON, *(f"{generator}.{own}" for own in TRAITS[generator].tuned)):
        low, high = SPECS[name].bounds or (0.0, 0.0)
        reach, high = _REACH * (high - low), ceilings.get(name, high)
        value = min(float(values[name]), high)
        space[name] = max(value - reach, low), min(value + reach, high)
    if parameters.sim.twin:  # a very worn robot has to be able to slow down
        space["limits.forward"] = min(_SLOWEST, parameters.limits.forward), space["limits.forward"][1]
    return space


def robot_of(parameters: Parameters, seed: int) -> Parameters:
    """Every fourth is a worn one."""
    return parameters.updated({"sim.build": "drawn" if seed % 4 else "worn"})


def merits_on(parameters: Parameters, seed: int) -> Merits:
    """On one randomised robot."""
    p = robot_of(parameters, seed)
    top, ride = measures.held_speed(p, Velocity(1.0), seed, 2.0), measures.joystick(p, seed, 6)
    rig, stroll = measures.awake(p, seed), Velocity(0.15)
    rig.run(2.0, stroll)
    pushed = [measures.survives(rig, stroll, Vector2.unit(seed + turn * math.tau / 3) * _PUSH) for turn in range(3)]
    cost = measures.cost_of_transport(p, seed, 2.0)
    upright = [top > 0.0, not ride.fell, math.isfinite(cost), sum(pushed) / len(pushed)]
    return Merits((top / _TYPICAL_SPEED + ride.followed / 0.7) / 2.0, float(np.mean(upright)), _TYPICAL_COST / cost)
