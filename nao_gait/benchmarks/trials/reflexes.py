"""The reflexes, what turns each off, and the trials that they are for."""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from nao_gait.benchmarks.trials import measures
from nao_gait.parameters import Parameters
from nao_gait.signals import Velocity
from nao_gait.sim.terrain import Block
from nao_gait.sim.trials import Rig
from nao_gait.vectors import Vector2

_SILL = Block((1.8, 0.5, 0.0), (3.0, 1.0, 0.024))  # 12 mm high, under the left foot
_STROLL = Velocity(0.15)


class SillWalk(NamedTuple):
    tilt_deg: float  # rms of the roll
    peak_load: float  # N: the mean of the highest 2 %


def along_a_sill(parameters: Parameters, seed: int) -> SillWalk:
    """Steered along its edge for 6 s, once one foot is on it."""
    rig, rolls, loads = Rig.awake(parameters.updated({"sim.seed": seed}), obstacles=[_SILL]), [], []

    def note(rig: Rig) -> None:
        rolls.append(rig.simulation.attitude[0])
        loads.append(rig.simulation.sole_wrenches[:, 2].max())

    for quarter in range(40):
        _, aside, heading = rig.simulation.pose
        rig.run(0.25, _STROLL._replace(y=-aside, yaw=-heading), note if quarter >= 16 else None)
    if not measures.is_up(rig):
        return SillWalk(math.inf, math.inf)
    return SillWalk(math.degrees(np.sqrt(np.mean(np.square(rolls)))), float(np.sort(loads)[-len(loads) // 50 :].mean()))


def falls_in_pushes(
    parameters: Parameters, speed: float, impulse: complex, turning: bool = False, seed: int = 0
) -> float:
    """Of 16 pushes in a walk, each at another moment. `turning` brings each from another side too."""
    rig, falls = measures.awake(parameters, seed), 0
    rig.run(3.0, Velocity(speed))
    for index in range(16):
        pushed = copy.deepcopy(rig)
        pushed.simulation.push(Vector2(impulse).rotated(turning * index * math.tau / 16.0))
        pushed.run(2.0, Velocity(speed))
        falls += not measures.is_up(pushed)
        rig.run(0.036, Velocity(speed))
    return falls


def crosses_steep_ramp(parameters: Parameters, seed: int) -> bool:
    """Of 16°. An even seed goes up, and an odd one down."""
    return measures.crosses_ramp(parameters, 16.0 * (-1) ** seed, seed)


class Reflex(NamedTuple):
    off: Mapping[str, object]
    trials: tuple[str, ...]  # by their figures' names
    on: Mapping[str, object] = {}  # for one that is off by default


_NO_STEP = ("push_forward_without_a_step_n_s", "push_backward_without_a_step_n_s")
_PUSHED = ("falls_in_16_pushed_forward", "falls_in_16_pushed_backward")
_SILLS = ("sill_tilt_deg", "sill_load_n")
REFLEX_TRIALS = {
    "landing by force": Reflex({"landing.enabled": False}, _SILLS, {"landing.cushion_damping": 0.0}),
    "landing cushion": Reflex({"landing.cushion_damping": 0.0}, ("landing_n",), {"landing.cushion_damping": 600.0}),
    "ankle strategy": Reflex({"balance.ankle_yield": 0.0}, _NO_STEP, {"balance.ankle_yield": 0.8}),
    "hip strategy": Reflex({"balance.hips": False}, _NO_STEP, {"balance.hips": True}),
    "swing lead": Reflex({"swing.lead": 0.0, "swing.yaw_lead": 0.0}, ("swing_error_mm",)),
    "adaptive swing tracking": Reflex({"swing.tracking": False}, ("swing_error_mm",), {"swing.tracking": True}),
    "moving the step": Reflex({"balance.step_gain": 0.0, "balance.side_step_gain": 0.0}, _PUSHED),
    "giving way": Reflex(
        {"balance.give_way": 0.0, "balance.give_way_per_force": 0.0},
        ("falls_in_16_sprinting",),
    ),
    "waiting and reaching": Reflex(
        {"balance.time_for_inside": 0.0, "balance.reach_per_roll": 0.0},
        ("falls_in_16_pushed_aside", "falls_in_16_pushed_aside_in_a_sprint"),
    ),
    "widening": Reflex({"reactive.widening": 0.0}, ("falls_in_16_pushed_aside",)),
    "level swing sole": Reflex({"balance.level_pitch": 0.0, "balance.level_roll": 0.0}, _PUSHED),
    "feeling the slope": Reflex({"balance.sole_learning": 0.0}, ("ramps_of_16_deg_in_4",)),
    "care on a rough floor": Reflex(
        {"limits.rough_slowing": 0.0, "reactive.rough_lift": 0.0}, ("sprints_over_tiles_percent", "tiles_mm")
    ),
}
