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


def _after_a_walk(parameters: Parameters, seed: int) -> Rig:
    """A curve leaves the feet a little askew, as any walk does."""
    rig = awake(parameters, seed)
    rig.run(3.0, Velocity(0.2, 0.0, 0.3))
    rig.run(1.5 + parameters.stand.idle_time + SETTLED)
    return rig


def hottest_leg_motor(parameters: Parameters, seed: int) -> float:
    """W of heat, in a stand that has lasted."""
    rig = _after_a_walk(parameters, seed)
    watts: list[Array] = []
    rig.run(4.0, watch=lambda rig: watts.append(heat(rig.simulation.motor_currents)[LEGS]))
    return float(np.mean(watts, axis=0).max()) if is_up(rig) else math.inf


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
