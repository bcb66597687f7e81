"""The cool stand."""

import copy
from functools import cache

import numpy as np
import pytest

from nao_gait import Mode
from nao_gait.benchmarks.trials.measures import awake, is_up, survives
from nao_gait.benchmarks.trials.standing import first_step_time, hottest_leg_motor
from nao_gait.model.joints import KNEE, LEGS
from nao_gait.parameters import files
from nao_gait.signals import STILL

from rates import robots, slow_but

SOON = files.load(overrides={"sim.build": "worn", "stand.idle_time": 1.0})


def knee(rig):
    return rig.simulation.joint_positions[KNEE[0]]


@cache
def cool(seed):
    rig = awake(files.load(overrides={"sim.build": "worn"}), seed)
    rig.run(9.0)
    assert knee(rig) > 1.0
    rig.run(6.0)
    assert knee(rig) < 0.6
    return rig


@pytest.mark.parametrize("build", ["nominal", "worn"])
@robots(slow=1)
def test_the_hottest_motor_makes_at_most_a_third_of_the_bent_stands_heat(build, seed):
    parameters = SOON.updated({"sim.build": build})
    assert (
        hottest_leg_motor(parameters, seed) < hottest_leg_motor(parameters.updated({"stand.cool": False}), seed) / 3.0
    )


@robots(slow=1)
def test_the_first_step_comes_soon(seed):
    assert first_step_time(SOON, seed) < 0.6


@pytest.mark.parametrize("impulse", slow_but([0], [2.8, -2.1, 2.7j]))
@robots(1)
def test_it_takes_four_fifths_of_the_bent_stands_pushes(impulse, seed):
    assert survives(cool(seed), STILL, impulse)


@robots(1)
def test_it_rests_from_there_and_gestures_in_it(seed):
    rig = copy.deepcopy(cool(seed))
    rig.walker.move_joints({"LShoulderPitch": 0.0, "RShoulderPitch": 0.0}, 1.0)
    rig.run(3.0)
    assert (rig.walker.status.mode, rig.walker.supervisor.gait.recovery_steps) == (Mode.STANDING, 0)
    assert knee(rig) < 0.6
    rig.walker.rest()
    rig.run(4.0)
    assert (rig.walker.status.mode, rig.simulation.fell) == (Mode.LIMP, False)


@robots(slow=1)
def test_a_changed_parameter_takes_effect_gradually(seed):
    rig = copy.deepcopy(cool(seed))
    rig.walker.move_joints({"LShoulderPitch": 0.0, "RShoulderPitch": 0.0}, 1.0)
    rig.run(3.0)
    rig.walker.set_parameters({"upper_body.counterweight": 0.3, "stand.hip_height": 0.22, "stand.balance_point": 0.005})
    legs = []
    rig.run(4.0, watch=lambda rig: legs.append(rig.walker.readings.applied_positions[LEGS]))
    assert np.abs(np.diff(legs, axis=0)).max() < 0.01
    assert (is_up(rig), rig.walker.supervisor.gait.recovery_steps) == (True, 0)


@pytest.mark.parametrize("bearing", [0.0, np.pi / 2, np.pi])
@robots(slow=1)
def test_it_holds_on_a_slope(bearing, seed):
    rig = awake(SOON.updated({"stand.idle_time": 5.0}), seed)
    rig.simulation.tip_floor(0.035, bearing)
    rig.run(4.0)
    rig.simulation.tip_floor(0.0)
    rig.run(7.0)
    assert rig.walker.supervisor.gait.cool_stand.share == 1.0
    assert (is_up(rig), rig.walker.legs.reachable, rig.walker.warnings) == (True, True, ())
