"""The filter of the torso and the floor, and the model of the servos, against the simulator's truth."""

import copy
import math
from dataclasses import replace

import numpy as np
import pytest

from nao_gait import Mode, Velocity
from nao_gait.benchmarks.trials import measures
from nao_gait.parameters import files
from nao_gait.sim.build import Build
from nao_gait.sim.faults import Fault
from nao_gait.sim.trials import Rig

from rates import robots, slow_but

WALK = Velocity(0.2)


def tilt_errors(rig, seconds, request):
    errors = []
    rig.run(seconds, request, lambda rig: errors.append(math.dist(rig.estimate.tilt, rig.seen_attitude[:2])))
    return np.array(errors)


@robots(slow=3, sound=0.85)
def test_the_sole_makes_the_tilt_truer_than_the_imu_alone_does(seed):
    errors = []
    for name in ("torso_and_floor", "thesis"):
        rig = measures.awake(files.load(overrides={"estimator.filter": name}), seed, build="nominal")
        errors.append(
            np.mean([tilt_errors(rig, 2.0, request) for request in (WALK, Velocity(1.0), Velocity(0, 0.1, 1))])
        )
        assert measures.is_up(rig)
    assert errors[0] < errors[1]


@robots(1)
def test_a_slope_is_found_and_stays_where_it_is_while_the_robot_turns(seed):
    rig = measures.awake(files.load(), seed, build="nominal")
    for rate, seconds, request in ((0.07, 2.0, WALK), (0.0, 2.0, Velocity(yaw=0.8))):
        rig.simulation.tip_floor(rate)
        rig.run(seconds, request)
    heading = rig.simulation.pose[2]
    assert rig.estimate.floor == pytest.approx((-0.14 * math.sin(heading), -0.14 * math.cos(heading)), abs=0.035)
    assert rig.walker.warnings == ()


@pytest.mark.parametrize("axis", slow_but([1], [0, 1]))
@robots(1)
def test_a_jump_of_the_gyros_bias_at_top_speed_is_followed_and_the_robot_sits_down(axis, seed):
    rig = measures.awake(files.load(), seed, build="nominal")
    rig.run(2.0, Velocity(1.0))
    rig.spoil = Fault("gyro axis", "jump", [axis], 0.3, 0.0).spoil
    assert tilt_errors(rig, 3.0, Velocity(1.0)).max() < 0.2
    assert rig.walker.estimator.attitude.bias[axis] == pytest.approx(0.3, abs=0.05)
    assert (rig.simulation.fell, rig.walker.status.mode) == (False, Mode.RESTING)


@pytest.mark.parametrize("gain", slow_but([0], [18.0, 50.0, 140.0]))
@robots(1)
def test_the_servos_softness_and_delay_are_learnt_and_a_soft_robot_is_not_weak(gain, seed):
    learnt = []
    for dead_time in (0.012, 0.048):
        rig = Rig.awake(files.load(), Build(servo_gain=gain, dead_time=dead_time, seed=seed))
        assert rig.run(4.0, WALK).x > 0.15
        assert rig.walker.warnings == ()
        learnt.append(rig.estimate.servos)
    assert learnt[0].softness == pytest.approx(50.0 / gain, rel=0.3, abs=0.15)
    assert learnt[1].delay - learnt[0].delay == pytest.approx(0.036, abs=0.012)


@robots(slow=1)
def test_legs_that_are_weak_from_the_start_are_found_by_their_calibration(seed):
    sound = Rig.awake(files.load(), Build(seed=seed))
    sound.run(5.0, Velocity(0.3))
    servos = sound.walker.estimator.servos
    seeds = {"estimator.servo_softness": servos.state.softness, "estimator.servo_briskness": servos.briskness}
    rig = Rig.awake(files.load(overrides=seeds), Build(seed=seed))
    rig.simulation.weaken(0.5)
    rig.run(4.0, Velocity(0.3))
    assert any("weak" in warning for warning in rig.walker.warnings)


@robots(1, 3)
def test_a_computer_that_stalls_makes_no_sensor_wrong(seed):
    rig, said = Rig.awake(files.load(), replace(Build.drawn(seed), longest_stall=0.072, stall_interval=0.7)), set()
    rig.run(5.0, WALK, lambda rig: said.update(rig.walker.warnings))
    assert (rig.walker.status.mode, said) == (Mode.WALKING, set())


@pytest.mark.parametrize("paused", [True, False], ids=["a pause", "a leap of the clock"])
@robots(1)
def test_a_process_that_was_paused_ends_the_walk_but_a_clock_that_leaps_does_not(paused, seed):
    rig = measures.awake(files.load(), seed)
    rig.run(1.5, WALK)
    command = rig.walker.step(rig.simulation.read(), WALK)
    for _ in range(40 if paused else 1):
        rig.simulation.step(command)
    rig.spoil = None if paused else lambda frame: replace(frame, time=frame.time + 0.5)
    rig.run(1.5, WALK)
    assert ("no sensor frames arrived for 0.4" in rig.walker.status.reason) == paused
    assert (rig.walker.status.mode is Mode.WALKING, rig.walker.warnings, rig.simulation.fell) == (not paused, (), False)


def test_a_copy_of_the_estimator_goes_on_exactly_as_the_original():
    rig = measures.awake(files.load(), 0)
    rigs = rig, copy.deepcopy(rig)
    assert rigs[0].run(0.5, WALK) == rigs[1].run(0.5, WALK)


@robots(1, 3)
def test_a_stumble_before_the_first_walk_is_not_taken_for_a_reversed_gyro(seed):
    rig = measures.awake(files.load(), seed, build="nominal")
    rig.run(1.0)
    rig.simulation.push(-3.2)
    rig.run(2.5)
    assert (rig.simulation.fell, rig.walker.warnings) == (False, ())


@robots(slow=4, sound=0.95)
def test_a_foot_whose_cells_jump_in_a_sprint_is_named_and_the_robot_runs_on(seed):
    rig = measures.awake(files.load(), seed)
    rig.run(2.0 + 0.05 * seed, Velocity(1.0))
    rig.spoil = Fault("foot", "jump", [4, 5, 6, 7], 9.0, 0.0).spoil
    assert rig.run(3.0, Velocity(1.0)).x > 0.25
    assert rig.walker.estimator.feet.zeros == pytest.approx([0.0] * 4 + [9.0] * 4, abs=0.5)
    assert (rig.simulation.fell, rig.walker.status.mode) == (False, Mode.WALKING)
    assert any("right" in warning for warning in rig.walker.warnings)
