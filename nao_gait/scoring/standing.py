"""What a stand and a walk cost in heat and charge, and what the cool stand gives up."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from nao_gait.model.joints import LEGS
from nao_gait.parameters import Parameters
from nao_gait.scoring.measures import awake, hardest_push, is_up
from nao_gait.signals import STILL, Array, Velocity
from nao_gait.sim.power import heat
from nao_gait.sim.trials import Rig
from nao_gait.vectors import Vector2

_SETTLED = 6.0  # s after the idle time
_TIME_LAPSE = 10.0
_LIFTED = 2.0  # N
_STROLL = Velocity(0.2)


def _after_a_walk(parameters: Parameters, seed: int) -> Rig:
    """A curve leaves the feet a little askew, as any walk does."""
    rig = awake(parameters, seed)
    rig.run(3.0, Velocity(0.2, 0.0, 0.3))
    rig.run(1.5 + parameters.stand.idle_time + _SETTLED)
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


def minutes_until_slowed(parameters: Parameters, request: Velocity) -> float:
    """Until heat or the battery lowers the speed limits. Once the motion is steady, those two run in a time lapse."""
    rig = awake(parameters, 0, heat=True)
    rig.run(seconds := parameters.stand.idle_time + _SETTLED, request)
    assert rig.simulation.supply
    rig.simulation.supply.pace = _TIME_LAPSE
    while is_up(rig) and not rig.walker.supervisor.slowed_by:
        rig.run(0.6, request)
        seconds += 0.6 * _TIME_LAPSE
    return seconds / 60.0 if is_up(rig) else math.nan


def _minutes_standing_bent(parameters: Parameters) -> float:
    return minutes_until_slowed(parameters.updated({"stand.cool": False}), STILL)


def _push(parameters: Parameters, direction: complex) -> float:
    return hardest_push(parameters, False, direction, parameters.stand.idle_time + _SETTLED)


def _worst(measure: Callable[[Parameters, int], float], parameters: Parameters) -> float:
    return max(measure(parameters, seed) for seed in range(4))


STANDING: dict[str, Callable[[Parameters], float]] = {
    "hottest_leg_motor_w": partial(_worst, hottest_leg_motor),
    "first_step_s": partial(_worst, first_step_time),
    "push_forward_n_s": partial(_push, direction=Vector2(1.0, 0.0)),
    "push_backward_n_s": partial(_push, direction=Vector2(-1.0, 0.0)),
    "push_sideways_n_s": partial(_push, direction=Vector2(0.0, 1.0)),
}
LASTING: dict[str, Callable[[Parameters], float]] = {
    "minutes_standing": partial(minutes_until_slowed, request=STILL),
    "minutes_standing_bent": _minutes_standing_bent,
    "minutes_at_0.2_m_s": partial(minutes_until_slowed, request=_STROLL),
    "minutes_at_top_speed": partial(minutes_until_slowed, request=Velocity(1.0)),
}
