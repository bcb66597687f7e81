"""The tables that `nao-gait bench` printed before each run had a row of its own."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product

import numpy as np

from nao_gait.benchmarks.trials import measures
from nao_gait.benchmarks.trials.faults import false_alarms, fault_trial, is_possible
from nao_gait.benchmarks.trials.get_up import ALL_STARTS, PATIENCE, Outcome, from_start, knocked_over
from nao_gait.benchmarks.trials.reflexes import REFLEX_TRIALS
from nao_gait.parallel import run_all
from nao_gait.parameters import Parameters
from nao_gait.retired import scores
from nao_gait.retired.scores import STANDING, TRIALS, Measure
from nao_gait.signals import Velocity
from nao_gait.sim.faults import KINDS, SENSORS
from nao_gait.vectors import Vector2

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
        f"{name}_{'rad' if d.yaw else 'm'}_s": partial(scores.top_speed, direction=d) for name, d in _DIRECTIONS.items()
    },
    **{f"{name}_speed_error_percent": partial(measures.speed_error, direction=d) for name, d in _DIRECTIONS.items()},
    "joystick_followed": _followed,
    "tiles_mm": scores.roughest_tiles,
    "sprints_over_tiles_percent": scores.sprints_over_tiles,
    "ramp_up_deg": partial(scores.steepest_ramp, sign=1),
    "ramp_down_deg": partial(scores.steepest_ramp, sign=-1),
    "uphill_deg": partial(scores.steepest_slope, sign=1),
    "downhill_deg": partial(scores.steepest_slope, sign=-1),
    **{
        f"push_{'walk' if walking else 'stand'}_{name}_n_s": partial(scores.hardest_push, walking=walking, direction=d)
        for walking in (False, True)
        for name, d in _PUSHES.items()
    },
    "landing_n": scores.landing_load,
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
    """The scorecard's figures with each reflex and without."""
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


def reflex_gains(parameters: Parameters, text: str = "") -> dict[str, dict[str, float]]:
    """For the reflexes whose names hold `text`, on a nominal and a worn robot."""
    columns = {f"{build}{' off' * off}": (build, off) for build in BUILDS for off in (False, True)}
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


def matrix(parameters: Parameters, robots: int) -> dict[str, dict[str, float]]:
    """For each sensor and kind of fault, on how many of the robots each outcome came."""
    drawn = parameters.updated({"sim.build": "drawn"})
    cases = [case for case in product(SENSORS, KINDS) if is_possible(*case)]
    jobs = {(case, seed): partial(fault_trial, drawn, *case, seed) for case in cases for seed in range(robots)}
    done = run_all(jobs, "faults")
    table = {}
    for case in cases:
        outcomes = [done[case, seed] for seed in range(robots)]
        table[": ".join(case)] = {
            "robots": float(robots),
            "fell": sum(outcome.fell for outcome in outcomes),
            "named": sum(outcome.named for outcome in outcomes),
            "stopped": sum(outcome.stopped for outcome in outcomes),
            "speed_error": max((outcome.speed_error for outcome in outcomes if not outcome.fell), default=math.nan),
        }
    return table


def alarms(parameters: Parameters, runs: int) -> dict[str, float]:
    drawn = parameters.updated({"sim.build": "drawn"})
    done = run_all({seed: partial(false_alarms, drawn, seed) for seed in range(runs)}, "false alarms").values()
    return {
        "full_stick_runs": runs,
        "full_stick_falls": sum(fell for fell, _ in done),
        "runs_with_a_false_alarm": sum(bool(said) for _, said in done),
        **Counter(warning for _, said in done for warning in said),
    }


def _row(outcomes: Sequence[Outcome]) -> dict[str, float]:
    seconds, blows, *_ = np.transpose(outcomes)
    return {
        "runs": len(outcomes),
        "got_up": int(np.isfinite(seconds).sum()),
        "median_s": float(np.median(np.minimum(seconds, PATIENCE))),
        "head_n": float(np.median(blows)),
        "worst_head_n": float(blows.max()),
    }


def table(parameters: Parameters, robots: int, rounds: int) -> dict[str, float | dict[str, float]]:
    jobs = {
        (start, seed): partial(from_start, parameters, start, seed) for start in ALL_STARTS for seed in range(robots)
    }
    jobs |= {("knocked_over", seed): partial(knocked_over, parameters, seed) for seed in range(rounds)}
    by_start: dict[str, list[Outcome]] = {}
    for (start, _), outcome in run_all(jobs, "get-ups").items():
        by_start.setdefault(start, []).append(outcome)
    errors = np.array(
        [outcome[2:] for outcome in by_start["knocked_over"] if math.isfinite(outcome.seconds)] or [(math.nan,) * 2]
    )
    position, heading = np.sqrt(np.mean(np.square(errors), axis=0)).tolist()
    return {
        **{start: _row(outcomes) for start, outcomes in by_start.items()},
        "position_error_rms_m": position,
        "heading_error_rms_deg": math.degrees(heading),
        "heading_error_worst_deg": math.degrees(errors[:, 1].max()),
    }
