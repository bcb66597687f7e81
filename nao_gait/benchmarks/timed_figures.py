"""The figures that are measured against the clock. All but the stages' times need ROS, which is imported late."""

from __future__ import annotations

import sys
import time
from functools import partial
from operator import attrgetter, itemgetter
from typing import Any

import numpy as np

from nao_gait.benchmarks.figure import Figure
from nao_gait.benchmarks.stage_times import stage_times
from nao_gait.benchmarks.timed_tasks import WALK
from nao_gait.control.policy import ACTIONS
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.walker import Walker

_EPISODE = 1000  # steps


def _figure(name: str, trial: Any, read: Any, yes: float = 0.0) -> Figure:
    return Figure(name, name, "", trial, read, yes=yes, in_real_time=True)


def _stage_times(parameters: Parameters, seed: int) -> dict[str, float]:
    return stage_times(parameters.updated({"sim.seed": seed}))


def _latencies(parameters: Parameters, seed: int) -> dict[str, float]:
    from nao_gait.benchmarks.latency import measure

    return measure(parameters.updated({"sim.seed": seed}))


def _endurance(parameters: Parameters, seed: int) -> dict[str, float]:
    from nao_gait.benchmarks.endurance import measure

    return measure(parameters.updated({"sim.seed": seed}))


def _punctuality(parameters: Parameters, seed: int, layout: str, seconds: float, slowdown: float, task: str) -> object:
    from nao_gait.benchmarks.deadlines import measure

    try:
        return measure(parameters.updated({"sim.seed": seed}), layout, seconds, slowdown, task)
    except UserError as error:  # a computer that is too slow ends the walk, which is a result too
        print(f"Not measured in the layout {layout}{', slowed' * (slowdown > 1.0)}: {error}.", file=sys.stderr)
        return None


def _environment_steps(parameters: Parameters, seed: int) -> float:
    from nao_gait.gym import WalkEnv

    environment, start = WalkEnv(), time.perf_counter()
    environment.reset(seed=seed)
    for _ in range(_EPISODE):
        environment.step(np.zeros(ACTIONS, np.float32))
    return _EPISODE / (time.perf_counter() - start)


def environment() -> Figure:
    return _figure("environment_steps_per_s", _environment_steps, float)


def stages() -> list[Figure]:
    names = [f"{stage}_in_a_loop_ms" for stage in ("gate", *Walker(Parameters()).stages, "guard")]
    return [_figure(name, _stage_times, itemgetter(name)) for name in names]


def latencies() -> list[Figure]:
    kinds = ("relay_chain{}_ms", "graph{}_ms", "walker_step{}_ms", "graph_to_relay{}_ratio", "walker_to_relay{}_ratio")
    names = [kind.format(pace) for pace in ("", "_in_a_loop") for kind in kinds]
    return [_figure(name, _latencies, itemgetter(name)) for name in names]


def endurance() -> list[Figure]:
    names = ("minutes_without_a_fall", "metres_walked", "memory_after_a_tenth_mb", "memory_at_the_end_mb")
    return [_figure(name, _endurance, itemgetter(name)) for name in names]


def punctuality(layout: str, seconds: float, slowdown: float = 1.0, task: str = WALK) -> dict[str, Figure]:
    from nao_gait.benchmarks.deadlines import Punctuality

    trial = partial(_punctuality, layout=layout, seconds=seconds, slowdown=slowdown, task=task)
    walk = f"{layout}{'_slowed' * (slowdown > 1.0)}{f'_{task}' * (task != WALK)}_for_{seconds:g}_s"
    return {name: _figure(f"{walk}_{name}", trial, attrgetter(name)) for name in Punctuality._fields}


def failures() -> dict[str, dict[str, Figure]]:
    """By what is lost, then by outcome."""
    from nao_gait.benchmarks.failures import VICTIMS, Outcome, failure_trial

    trials = {victim: partial(failure_trial, victim=victim) for victim in VICTIMS}
    return {
        victim: {name: _figure(f"without_{victim}_{name}", trial, attrgetter(name), 1.0) for name in Outcome._fields}
        for victim, trial in trials.items()
    }
