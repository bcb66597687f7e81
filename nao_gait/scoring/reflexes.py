"""Each reflex on the trial that it is for, with it and without."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Mapping
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from nao_gait.parallel import run_all
from nao_gait.parameters import Parameters
from nao_gait.scoring import measures
from nao_gait.signals import Velocity
from nao_gait.sim.terrain import Block
from nao_gait.sim.trials import Rig
from nao_gait.vectors import Vector2

_BUILDS = ("nominal", "worn")
_SILL = Block((1.8, 0.5, 0.0), (3.0, 1.0, 0.024))  # 12 mm high, under the left foot
_STROLL = Velocity(0.15)
_AHEAD, _BACK, _LEFT = Vector2(1.0, 0.0), Vector2(-1.0, 0.0), Vector2(0.0, 1.0)


class SillWalk(NamedTuple):
    tilt_deg: float  # rms of the roll
    peak_load: float  # N: the mean of the highest 2 %


def along_a_sill(parameters: Parameters, seed: int) -> SillWalk:
    """Steered along its edge for 6 s, once one foot is on it."""
    rig, rolls, loads = Rig(parameters.updated({"sim.seed": seed}), obstacles=[_SILL]).wake(), [], []

    def note(rig: Rig) -> None:
        rolls.append(rig.simulation.attitude[0])
        loads.append(rig.simulation.sole_wrenches[:, 2].max())

    for quarter in range(40):
        _, aside, heading = rig.simulation.pose
        rig.run(0.25, _STROLL._replace(y=-aside, yaw=-heading), note if quarter >= 16 else None)
    if not measures.is_up(rig):
        return SillWalk(math.inf, math.inf)
    return SillWalk(math.degrees(np.sqrt(np.mean(np.square(rolls)))), float(np.sort(loads)[-len(loads) // 50 :].mean()))


def _on_a_sill(parameters: Parameters, figure: str) -> float:
    return float(np.mean([getattr(along_a_sill(parameters, seed), figure) for seed in range(3)]))


def push_without_a_step(parameters: Parameters, direction: complex) -> float:
    """N·s that a standing robot which may not step survives, to a thirty-second."""
    rig, low, high = measures.awake(parameters.updated({"balance.stepping": False}), 0), 0.0, 4.0
    rig.run(1.0)
    while high - low > 1.0 / 32.0:
        middle = (low + high) / 2.0
        low, high = (middle, high) if measures.survives(rig, Velocity(), middle * direction) else (low, middle)
    return low


def falls_in_pushes(parameters: Parameters, speed: float, impulse: complex, turning: bool = False) -> float:
    """Of 16 pushes in a walk, each at another moment. `turning` brings each from another side too."""
    rig, falls = measures.awake(parameters, 0), 0
    rig.run(3.0, Velocity(speed))
    for index in range(16):
        pushed = copy.deepcopy(rig)
        pushed.simulation.push(Vector2(impulse).rotated(turning * index * math.tau / 16.0))
        pushed.run(2.0, Velocity(speed))
        falls += not measures.is_up(pushed)
        rig.run(0.036, Velocity(speed))
    return falls


def ramps_crossed(parameters: Parameters, degrees: float) -> float:
    """Of four: two up and two down."""
    return sum(measures.crosses_ramp(parameters, sign * degrees, seed) for sign, seed in product((1, -1), range(2)))


TRIALS: dict[str, Callable[[Parameters], float]] = {
    "sill_tilt_deg": partial(_on_a_sill, figure="tilt_deg"),
    "sill_load_n": partial(_on_a_sill, figure="peak_load"),
    "landing_n": measures.landing_load,
    "push_forward_without_a_step_n_s": partial(push_without_a_step, direction=_AHEAD),
    "push_backward_without_a_step_n_s": partial(push_without_a_step, direction=_BACK),
    "falls_in_16_pushed_forward": partial(falls_in_pushes, speed=0.15, impulse=3.0 * _AHEAD),
    "falls_in_16_pushed_backward": partial(falls_in_pushes, speed=0.15, impulse=3.0 * _BACK),
    "falls_in_16_pushed_aside": partial(falls_in_pushes, speed=0.15, impulse=2.6 * _LEFT),
    "falls_in_16_sprinting": partial(falls_in_pushes, speed=0.45, impulse=2.5 * _AHEAD, turning=True),
    "falls_in_16_pushed_aside_in_a_sprint": partial(falls_in_pushes, speed=0.45, impulse=2.4 * _LEFT),
    "tiles_mm": measures.roughest_tiles,
    "ramps_of_16_deg_in_4": partial(ramps_crossed, degrees=16.0),
    "sprints_over_tiles_percent": measures.sprints_over_tiles,
    "swing_error_mm": measures.swing_error,
}


class Reflex(NamedTuple):
    off: Mapping[str, object]
    trials: tuple[str, ...]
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
    "giving way": Reflex({"balance.give_way": 0.0, "balance.wait_per_lag": 0.0}, ("falls_in_16_sprinting",)),
    "waiting and reaching": Reflex(
        {"balance.wait_per_roll": 0.0, "balance.reach_per_roll": 0.0},
        ("falls_in_16_pushed_aside", "falls_in_16_pushed_aside_in_a_sprint"),
    ),
    "widening": Reflex({"reactive.widening": 0.0}, ("falls_in_16_pushed_aside",)),
    "level swing sole": Reflex({"balance.level_pitch": 0.0, "balance.level_roll": 0.0}, _PUSHED),
    "feeling the slope": Reflex({"balance.sole_learning": 0.0}, ("ramps_of_16_deg_in_4",)),
    "care on a rough floor": Reflex(
        {"limits.rough_slowing": 0.0, "reactive.rough_lift": 0.0}, ("sprints_over_tiles_percent", "tiles_mm")
    ),
}


def reflex_gains(parameters: Parameters, text: str = "") -> dict[str, dict[str, float]]:
    """For the reflexes whose names hold `text`, on a nominal and a worn robot."""
    columns = {f"{build}{' off' * off}": (build, off) for build in _BUILDS for off in (False, True)}
    cells = {
        f"{name}: {trial}": {
            head: (trial, parameters.updated({"sim.build": build, **(reflex.off if off else reflex.on)}))
            for head, (build, off) in columns.items()
        }
        for name, reflex in REFLEX_TRIALS.items()
        for trial in reflex.trials
        if text in name
    }
    jobs = {job: partial(TRIALS[job[0]], job[1]) for row in cells.values() for job in row.values()}
    done = run_all(jobs, "reflexes")
    return {name: {head: done[job] for head, job in row.items()} for name, row in cells.items()}
