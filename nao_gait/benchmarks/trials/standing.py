"""What a stand and a walk cost in heat and charge, and what the cool stand gives up."""

from __future__ import annotations

import math

import numpy as np

from nao_gait.benchmarks.trials.measures import awake, is_up
from nao_gait.benchmarks.trials.searches import hardest_push_on
from nao_gait.model.joints import LEGS
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Array, Velocity
from nao_gait.sim.power import heat
from nao_gait.sim.trials import Rig

SETTLED = 6.0  # s after the idle time
_TIME_LAPSE = 10.0
_LIFTED = 2.0  # N
_STROLL = Velocity(0.2)
LESSON = 45  # minutes
_IN_A_LESSON = Velocity(0.15), STILL  # a minute of each in turn


def _after_a_walk(parameters: Parameters, seed: int) -> Rig:
    """A curve leaves the feet a little askew, as any walk does."""
    rig = awake(parameters, seed)
    rig.run(3.0, Velocity(0.2, 0.0, 0.3))
    rig.run(1.5 + parameters.stand.idle_time + SETTLED)
    return rig


def leg_heat(rig: Rig, seconds: float, request: Velocity = STILL) -> float:
    """W in the hottest leg motor, over that time."""
    watts: list[Array] = []
    rig.run(seconds, request, lambda rig: watts.append(heat(rig.simulation.motor_currents)[LEGS]))
    return float(np.mean(watts, axis=0).max()) if is_up(rig) else math.inf


def hottest_leg_motor(parameters: Parameters, seed: int) -> float:
    """W of heat, in a stand that has lasted."""
    return leg_heat(_after_a_walk(parameters, seed), 4.0)


def heat_in_a_walk(parameters: Parameters, request: Velocity, seed: int) -> float:
    """W in the hottest leg motor, once under way."""
    rig = awake(parameters, seed)
    rig.run(4.0, request)
    return leg_heat(rig, 6.0, request)


def first_step_time(parameters: Parameters, seed: int) -> float:
    """Seconds from a request, in a stand that has lasted, until a foot has truly left the floor."""
    rig = _after_a_walk(parameters, seed)
    start = rig.simulation.time
    while rig.simulation.sole_wrenches[:, 2].min() > _LIFTED and rig.simulation.time < start + 3.0:
        rig.run(0.0, _STROLL)
    seconds = rig.simulation.time - start
    return seconds if rig.run(3.0, _STROLL).x > _STROLL.x / 2.0 and is_up(rig) else math.inf


def hardest_pushes(parameters: Parameters, seed: int) -> list[float]:
    """N·s forward, backward and sideways, in a stand that has lasted."""
    rig = awake(parameters, seed)
    rig.run(parameters.stand.idle_time + SETTLED)
    return [hardest_push_on(rig, STILL, direction) for direction in (1.0, -1.0, 1.0j)]


def minutes_until_slowed(parameters: Parameters, request: Velocity, seed: int = 0) -> float:
    """Until the robot's own state lowers the speed limits. Once it is under way, heat and charge are time-lapsed."""
    rig = awake(parameters, seed, heat=True)
    rig.run(seconds := parameters.stand.idle_time + SETTLED, request)
    assert rig.simulation.supply
    rig.simulation.supply.pace = _TIME_LAPSE
    while is_up(rig) and rig.walker.supervisor.gait.budget.own_share == 1.0:
        rig.run(0.6, request)
        seconds += 0.6 * _TIME_LAPSE
    return seconds / 60.0 if is_up(rig) else math.nan


def minutes_of_a_lesson(parameters: Parameters, seed: int = 0, time_lapse: float = _TIME_LAPSE) -> float:
    """As `minutes_until_slowed`, with each minute time-lapsed once it is under way."""
    rig, plain = awake(parameters, seed, heat=True), min(parameters.stand.idle_time + SETTLED, 60.0)
    supply = rig.simulation.supply
    assert supply
    for minute in range(LESSON):
        for pace, seconds in ((1.0, plain), (time_lapse, 60.0 - plain)):
            supply.pace = pace
            rig.run(seconds / pace, _IN_A_LESSON[minute % 2])
        if not is_up(rig) or rig.walker.supervisor.gait.budget.own_share < 1.0:
            return minute if is_up(rig) else math.nan
    return LESSON
