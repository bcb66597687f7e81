"""The time that each stage takes, in a loop."""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

from nao_gait.parameters import Parameters
from nao_gait.signals import SensorFrame, Velocity
from nao_gait.sim.trials import Rig
from nao_gait.walker import Walker

REQUEST = Velocity(0.15, 0.03, 0.3)
WARM_UP = 4.0  # s, to wake and get going


def record_frames(parameters: Parameters, count: int) -> list[SensorFrame]:
    """Of a walk that is woken after its second frame."""
    rig, frames = Rig(parameters), []
    for cycle in range(count):
        frames.append(rig.simulation.read())
        rig.simulation.step(rig.walker.step(frames[-1], REQUEST))
        if cycle == 1:
            rig.walker.wake()
    return frames


def stage_times(parameters: Parameters) -> dict[str, float]:
    """Medians in ms."""
    walker, warm_up = Walker(parameters), round(WARM_UP / parameters.robot.cycle)
    times: dict[str, list[float]] = defaultdict(list)

    def timed(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
        start, result = time.perf_counter(), function(*arguments)
        times[name].append(time.perf_counter() - start)
        return result

    stages = walker.stages
    methods = [
        ("gate", walker.guard, "admit"),
        *((name, stages[name], "step") for name in stages),
        ("guard", walker.guard, "command"),
    ]
    for name, stage, method in methods:
        setattr(stage, method, partial(timed, name, getattr(stage, method)))
    for cycle, frame in enumerate(record_frames(parameters, warm_up + 500)):
        walker.step(frame, REQUEST)
        if cycle == 1:
            walker.wake()
    return {f"{name}_in_a_loop_ms": 1e3 * median(samples[warm_up:]) for name, samples in times.items()}
