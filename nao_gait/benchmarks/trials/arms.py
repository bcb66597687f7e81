"""Walks in which the user has the arms."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle

from nao_gait.benchmarks.trials.measures import awake, is_up
from nao_gait.parameters import Parameters
from nao_gait.signals import Mode, Velocity

FORWARD, BACK, UP = 0.0, 2.05, -1.5  # rad of shoulder pitch
# The shoulders' pitches, the seconds for each, and the kg in the hands.
MOTIONS = {
    "held_forward": ([FORWARD], 1.0, 0.0),
    "held_back": ([BACK], 1.0, 0.0),
    "swept_in_2_s": ([FORWARD, BACK], 2.0, 0.0),
    "swept_in_1_s": ([FORWARD, BACK], 1.0, 0.0),
    "swept_in_0.5_s": ([FORWARD, BACK], 0.5, 0.0),
    "swept_overhead": ([UP, BACK], 1.5, 0.0),
    "carrying_200_g": ([FORWARD], 1.0, 0.2),
}

_SPEED = Velocity(0.25)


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
