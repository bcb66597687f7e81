"""The measures by name."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import product

import numpy as np

from nao_gait.parallel import run_all
from nao_gait.parameters import Parameters
from nao_gait.scoring import measures
from nao_gait.scoring.standing import STANDING
from nao_gait.signals import Velocity
from nao_gait.vectors import Vector2

Measure = Callable[[Parameters], float]

_DIRECTIONS = {
    "forward": Velocity(1.0),
    "backward": Velocity(-1.0),
    "sideways": Velocity(y=1.0),
    "turn": Velocity(yaw=1.0),
}
BUILDS = ("nominal", "worn")
_PUSHES = {"forward": Vector2(1.0, 0.0), "backward": Vector2(-1.0, 0.0), "sideways": Vector2(0.0, 1.0)}


def _followed(parameters: Parameters) -> float:
    return float(np.mean([measures.joystick(parameters, seed).followed for seed in range(5)]))


MEASURES: dict[str, Measure] = {
    **{
        f"{name}_{'rad' if d.yaw else 'm'}_s": partial(measures.top_speed, direction=d)
        for name, d in _DIRECTIONS.items()
    },
    **{f"{name}_speed_error_percent": partial(measures.speed_error, direction=d) for name, d in _DIRECTIONS.items()},
    "joystick_followed": _followed,
    "tiles_mm": measures.roughest_tiles,
    "sprints_over_tiles_percent": measures.sprints_over_tiles,
    "ramp_up_deg": partial(measures.steepest_ramp, sign=1),
    "ramp_down_deg": partial(measures.steepest_ramp, sign=-1),
    "uphill_deg": partial(measures.steepest_slope, sign=1),
    "downhill_deg": partial(measures.steepest_slope, sign=-1),
    **{
        f"push_{'walk' if walking else 'stand'}_{name}_n_s": partial(
            measures.hardest_push, walking=walking, direction=d
        )
        for walking in (False, True)
        for name, d in _PUSHES.items()
    },
    "landing_n": measures.landing_load,
    "cost_of_transport": measures.cost_of_transport,
    "swing_error_mm": measures.swing_error,
}
_STANDING = ("push_stand_forward_n_s", "push_stand_backward_n_s")
_WALKING = ("push_walk_forward_n_s", "push_walk_backward_n_s")
# Each reflex: what turns it off, and the figures that it is meant for.
REFLEXES: dict[str, tuple[dict[str, object], tuple[str, ...]]] = {
    "ankle strategy": ({"balance.ankle_yield": 0.0}, _STANDING),
    "hip strategy": ({"balance.hips": False}, _STANDING),
    "stepping": ({"balance.stepping": False}, (*_STANDING, *_WALKING)),
    "swing leg against the tilt": ({"posture.swing_pitch_share": 1.0, "posture.swing_roll_share": 1.0}, _WALKING),
    "level swing sole": (
        {"balance.level_pitch": 0.0, "balance.level_roll": 0.0},
        (*_WALKING, "sprints_over_tiles_percent"),
    ),
    "quicker steps": ({"balance.haste": 0.0}, _WALKING),
    "slowing down": ({"limits.steady_tilt": 0.5}, ("sprints_over_tiles_percent",)),
    "slopes": ({"balance.slopes": False}, ("uphill_deg", "downhill_deg")),
    "landing": ({"landing.enabled": False}, ("landing_n", "tiles_mm")),
    "landing cushion": ({"landing.cushion_damping": 0.0}, ("landing_n",)),
    "edge compliance": ({"landing.edge_compliance": 0.0}, ("landing_n", "sprints_over_tiles_percent")),
    "probing": ({"landing.probe_force": 0.0}, ("landing_n", "sprints_over_tiles_percent")),
}


def scorecard(
    parameters: Parameters, names: Sequence[str], table: Mapping[str, Measure] = MEASURES
) -> dict[str, dict[str, float]]:
    """By figure, then by the kind of robot."""
    jobs = {(n, build): partial(table[n], parameters.updated({"sim.build": build})) for n in names for build in BUILDS}
    done = run_all(jobs, "scorecard")
    return {name: {build: done[name, build] for build in BUILDS} for name in names}


def stands(parameters: Parameters) -> dict[str, dict[str, float]]:
    """The cool stand beside the bent one."""
    cool, bent = (scorecard(parameters.updated({"stand.cool": on}), list(STANDING), STANDING) for on in (True, False))
    return {name: cool[name] | {f"{build} bent": bent[name][build] for build in BUILDS} for name in STANDING}


def joystick_on_random_robots(parameters: Parameters, runs: int) -> dict[str, float]:
    drawn = parameters.updated({"sim.build": "drawn"})
    rides = run_all({seed: partial(measures.joystick, drawn, seed) for seed in range(runs)}, "joystick").values()
    fell, followed, recovery_steps = zip(*rides)
    return {
        "joystick_runs": runs,
        "joystick_falls": sum(fell),
        "joystick_mean_followed": float(np.mean(followed)),
        "joystick_recovery_steps": sum(recovery_steps),
    }


def full_stick_on_random_robots(parameters: Parameters, runs: int) -> dict[str, float]:
    drawn = parameters.updated({"sim.build": "drawn"})
    fell = run_all({seed: partial(measures.falls_at_full_stick, drawn, seed) for seed in range(runs)}, "full stick")
    return {"full_stick_runs": runs, "full_stick_falls": sum(fell.values())}


def reflex_values(parameters: Parameters) -> dict[str, dict[str, float]]:
    """The scorecard's figures with each reflex and without. `scoring.reflexes` has trials that tell more."""
    rows, jobs = [], {}
    for reflex, (off, names) in REFLEXES.items():
        rows += [(reflex, name) for name in names]
        for name, build in product(names, BUILDS):
            robot = parameters.updated({"sim.build": build})
            jobs["", name, build] = partial(MEASURES[name], robot)
            jobs[reflex, name, build] = partial(MEASURES[name], robot.updated(off))
    done = run_all(jobs, "reflexes")
    columns = {f"{build}{' off' * off}": (build, off) for build in BUILDS for off in (False, True)}
    return {
        f"{reflex}: {name}": {head: done[reflex * off, name, build] for head, (build, off) in columns.items()}
        for reflex, name in rows
    }


def halts(parameters: Parameters, robots: int) -> dict[str, dict[str, float]]:
    """Falls, on so many randomised robots."""
    drawn, kinds = parameters.updated({"sim.build": "drawn"}), {"guarded": True, "frozen": False}
    speeds = sorted({min(speed, parameters.limits.forward) for speed in (0.2, 0.3, 1.0)})
    cases = product(speeds, kinds.values(), range(robots))
    fell = run_all({case: partial(measures.falls_in_a_halt, drawn, *case) for case in cases}, "halts")
    return {
        f"falls_in_a_halt_from_{speed:g}_m_s": {
            kind: sum(fell[speed, guarded, seed] for seed in range(robots)) for kind, guarded in kinds.items()
        }
        for speed in speeds
    }
