"""Walks in which the user has the arms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle

from nao_gait.parameters import Parameters
from nao_gait.scoring.measures import awake, is_up
from nao_gait.signals import Mode, Velocity

FORWARD, BACK, UP = 0.0, 2.05, -1.5  # rad of shoulder pitch

_SPEED = Velocity(0.25)
_ROBOTS = 10


def speed_with_arms(
    parameters: Parameters, seed: int, pitches: Sequence[float], seconds: float, payload: float = 0.0
) -> float:
    """The true speed, while both arms go to each pitch in turn. Zero unless the robot then comes to a stand."""
    rig, targets = awake(parameters, seed, payload=payload), cycle(pitches)

    def run(duration: float, request: Velocity) -> float:
        speeds = []
        for _ in range(round(duration / seconds)):
            pitch = next(targets)
            rig.walker.move_joints({"LShoulderPitch": pitch, "RShoulderPitch": pitch}, seconds)
            speeds.append(rig.run(seconds, request).x)
        return sum(speeds) / len(speeds)

    run(2.0, Velocity())
    run(3.0, _SPEED)
    speed = run(10.0, _SPEED)
    rig.run(3.0)
    return speed if is_up(rig) and rig.walker.status.mode is Mode.STANDING else 0.0


def _slowest(parameters: Parameters, pitches: Sequence[float], seconds: float, payload: float = 0.0) -> float:
    return min(speed_with_arms(parameters, seed, pitches, seconds, payload) for seed in range(_ROBOTS))


ARM_WALKS: dict[str, Callable[[Parameters], float]] = {
    "held_forward_m_s": partial(_slowest, pitches=[FORWARD], seconds=1.0),
    "held_back_m_s": partial(_slowest, pitches=[BACK], seconds=1.0),
    "swept_in_2_s_m_s": partial(_slowest, pitches=[FORWARD, BACK], seconds=2.0),
    "swept_in_1_s_m_s": partial(_slowest, pitches=[FORWARD, BACK], seconds=1.0),
    "swept_in_0.5_s_m_s": partial(_slowest, pitches=[FORWARD, BACK], seconds=0.5),
    "swept_overhead_m_s": partial(_slowest, pitches=[UP, BACK], seconds=1.5),
    "carrying_200_g_m_s": partial(_slowest, pitches=[FORWARD], seconds=1.0, payload=0.2),
}
