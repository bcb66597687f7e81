"""Figures over fixed seeds, from before each run had a row of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import product

import numpy as np

from nao_gait.benchmarks.trials import arms, falls, measures, reflexes, searches, standing
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Velocity

Measure = Callable[[Parameters], float]


def _over(
    statistic: Callable[[list[float]], float],
    seeds: Iterable[int],
    trial: Callable[..., float],
    parameters: Parameters,
    **terms: object,
) -> float:
    return float(statistic([trial(parameters, seed=seed, **terms) for seed in seeds]))


def _mean(values: list[float]) -> float:
    return float(np.mean(values))


def top_speed(parameters: Parameters, direction: Velocity) -> float:
    return _over(min, (1, 2), searches.top_speed, parameters, direction=direction)


def _last_passed(highest: int, passes: Callable[[int, int], bool]) -> float:
    best = 0
    for level in range(4, highest + 1, 2):
        if not all(passes(level, seed) for seed in range(3)):
            break
        best = level
    return best


def roughest_tiles(parameters: Parameters) -> float:
    return _last_passed(26, partial(measures.crosses_tiles, parameters))


def steepest_slope(parameters: Parameters, sign: int) -> float:
    return _last_passed(20, lambda level, seed: measures.walks_slope(parameters, sign * level, seed))


def steepest_ramp(parameters: Parameters, sign: int) -> float:
    return _last_passed(20, lambda level, seed: measures.crosses_ramp(parameters, sign * level, seed))


def sprints_over_tiles(parameters: Parameters) -> float:
    return 100.0 * _over(_mean, range(40), measures.sprints_on_tiles, parameters)


def hardest_push(parameters: Parameters, walking: bool, direction: complex, after: float = 2.5) -> float:
    request, rigs = Velocity(0.15) if walking else STILL, [measures.awake(parameters, seed) for seed in range(4)]
    for index, rig in enumerate(rigs):
        rig.run(after + 0.13 * index, request)
    return searches.highest(
        lambda impulse: all(measures.survives(rig, request, impulse * direction) for rig in rigs),
        0.125,
        searches.HARDEST,
    )


def landing_load(parameters: Parameters, seeds: int = 4) -> float:
    return _over(_mean, range(seeds), measures.peak_load, parameters)


def ramps_crossed(parameters: Parameters, degrees: float) -> float:
    return sum(measures.crosses_ramp(parameters, sign * degrees, seed) for sign, seed in product((1, -1), range(2)))


def _on_a_sill(parameters: Parameters, figure: str) -> float:
    return _mean([getattr(reflexes.along_a_sill(parameters, seed), figure) for seed in range(3)])


def _head_blow(statistic: Callable[[list[float]], float], parameters: Parameters) -> float:
    return statistic([blow for seed in range(100, 105) for blow in falls.head_blows(parameters, seed)])


def _push_in_a_stand(parameters: Parameters, direction: complex) -> float:
    return hardest_push(parameters, False, direction, parameters.stand.idle_time + standing.SETTLED)


def _minutes_standing_bent(parameters: Parameters) -> float:
    return standing.minutes_until_slowed(parameters.updated({"stand.cool": False}), STILL)


ARM_WALKS: dict[str, Measure] = {
    f"{name}_m_s": partial(_over, min, range(10), arms.speed_with_arms, pitches=pitches, seconds=seconds, payload=kg)
    for name, (pitches, seconds, kg) in arms.MOTIONS.items()
}
FALLS: dict[str, Measure] = {"head_mean_n": partial(_head_blow, _mean), "head_worst_n": partial(_head_blow, max)}
STANDING: dict[str, Measure] = {
    "hottest_leg_motor_w": partial(_over, max, range(4), standing.hottest_leg_motor),
    "first_step_s": partial(_over, max, range(4), standing.first_step_time),
    "push_forward_n_s": partial(_push_in_a_stand, direction=1.0),
    "push_backward_n_s": partial(_push_in_a_stand, direction=-1.0),
    "push_sideways_n_s": partial(_push_in_a_stand, direction=1.0j),
}
LASTING: dict[str, Measure] = {
    "minutes_standing": partial(standing.minutes_until_slowed, request=STILL),
    "minutes_standing_bent": _minutes_standing_bent,
    "minutes_at_0.2_m_s": partial(standing.minutes_until_slowed, request=Velocity(0.2)),
    "minutes_at_top_speed": partial(standing.minutes_until_slowed, request=Velocity(1.0)),
}
TRIALS: dict[str, Measure] = {
    "sill_tilt_deg": partial(_on_a_sill, figure="tilt_deg"),
    "sill_load_n": partial(_on_a_sill, figure="peak_load"),
    "landing_n": landing_load,
    "push_forward_without_a_step_n_s": partial(searches.push_without_a_step, direction=1.0),
    "push_backward_without_a_step_n_s": partial(searches.push_without_a_step, direction=-1.0),
    "falls_in_16_pushed_forward": partial(reflexes.falls_in_pushes, speed=0.15, impulse=3.0),
    "falls_in_16_pushed_backward": partial(reflexes.falls_in_pushes, speed=0.15, impulse=-3.0),
    "falls_in_16_pushed_aside": partial(reflexes.falls_in_pushes, speed=0.15, impulse=2.6j),
    "falls_in_16_sprinting": partial(reflexes.falls_in_pushes, speed=0.45, impulse=2.5, turning=True),
    "falls_in_16_pushed_aside_in_a_sprint": partial(reflexes.falls_in_pushes, speed=0.45, impulse=2.4j),
    "tiles_mm": roughest_tiles,
    "ramps_of_16_deg_in_4": partial(ramps_crossed, degrees=16.0),
    "sprints_over_tiles_percent": sprints_over_tiles,
    "swing_error_mm": measures.swing_error,
}
