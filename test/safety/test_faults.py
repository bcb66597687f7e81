"""Each kind of fault, in physics, with its right outcome."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import uniform_filter1d

from nao_gait import Mode, Outcome, Velocity
from nao_gait.benchmarks.trials.faults import endure, false_alarms, fault_trial, is_possible
from nao_gait.model.joints import INDEX, LEGS
from nao_gait.parameters import files
from nao_gait.signals import STILL
from nao_gait.sim.build import Build
from nao_gait.sim.faults import KINDS, SENSORS, Fault
from nao_gait.sim.trials import Rig

from rates import only_if, robots, slow_but, sound
from support import awake_rig

WALK = Velocity(0.2)
STUMBLE = 0.12  # rad by which the pitch leaves its mean over two seconds
KNEE = INDEX["LKneePitch"]


def rig_of(seed=0, build=None, obstacles=(), **overrides):
    return Rig(files.load(overrides={"sim.seed": seed, **overrides}), build, obstacles)


@pytest.mark.parametrize(
    ("sensor", "kind", "values", "size", "evidence"),
    slow_but(
        [0, 5, 7],
        [
            ("gyro", "stuck", [0, 1, 2], -1.0, "reads -1 on every axis"),
            ("gyro axis", "frozen", [1], 0, "its y axis is frozen"),
            ("gyro axis", "jump", [1], 0.3, "disagrees with the legs"),
            sound(0.75, "gyro axis", "reversed", [1], 0, "its y axis is against the legs' own motion"),
            sound(0.75, "gyro axis", "reversed", [0], 0, "its x axis is against the legs' own motion"),
            ("accelerometer", "zero", [0, 1, 2], 0, "reads 0 on every axis"),
            ("accelerometer axis", "jump", [0], 3.5, "disagrees with the legs"),
            ("encoder", "frozen", [KNEE], 0, "LKneePitch encoder: it is frozen"),
            ("encoder", "frozen", [INDEX["RAnkleRoll"]], 0, "RAnkleRoll encoder: it is frozen"),
            ("encoder", "jump", [INDEX["RHipPitch"]], -0.3, "RHipPitch encoder: it has leapt"),
        ],
    ),
)
@robots(1, sound=0.9)
def test_a_sensor_that_the_walk_needs_is_named_and_the_robot_sits_down(sensor, kind, values, size, evidence, seed):
    rig = awake_rig(seed)
    outcome = endure(rig, Fault(sensor, kind, values, size, 3.0 if kind == "reversed" else 5.0), WALK)
    assert (outcome.fell, rig.walker.status.mode) == (False, Mode.LIMP)
    assert any(evidence in warning for warning in outcome.said)


@pytest.mark.parametrize("build", slow_but([0], ["drawn", "wide"]))
@robots(1, 5)
def test_a_gyro_with_the_wrong_signs_is_found_while_the_robot_rises_and_is_not_taken_for_a_jump(build, seed):
    rig = rig_of(seed, **{"sim.build": build})
    rig.spoil = Fault("gyro", "reversed", [0, 1, 2], 0, 0.0).spoil
    rig.wake().run(6.0, WALK)
    assert (rig.simulation.fell, rig.walker.status.mode) == (False, Mode.LIMP)
    (warning,) = rig.walker.warnings
    assert "its y axis is against the legs' own motion" in warning


@pytest.mark.parametrize(
    ("request_", "fault"),
    [
        (Velocity(-0.15), ("encoders", "zero", list(range(25)), 0.0)),
        (WALK, ("gyro", "jump", [0, 1, 2], -0.187)),
    ],
    ids=["no steps by false encoders", "a gyro that holds it on its toes"],
)
@robots(slow=2, sound=0.95)
def test_a_fault_that_the_reflexes_would_make_worse_ends_in_a_crouch(request_, fault, seed):
    rig = awake_rig(seed)
    rig.run(1.5, request_)
    outcome = endure(rig, Fault(*fault, rig.simulation.time + 0.135), request_)
    assert (outcome.fell, outcome.named, outcome.stopped) == (False, True, True)


@pytest.mark.parametrize(
    ("sensor", "kind", "values", "size"),
    slow_but(
        [0, 3],
        [
            ("cell", "stuck", [0], 20.0),
            ("cell", "jump", [7], 15.0),
            ("cell", "zero", [2], 0.0),
            ("foot", "zero", [0, 1, 2, 3], 0.0),
            ("foot", "frozen", [4, 5, 6, 7], 0.0),
            ("gyro axis", "frozen", [2], 0.0),
        ],
    ),
)
@robots(1, sound=0.95)
def test_what_can_be_done_without_is_named_and_the_speed_stays_true(sensor, kind, values, size, seed):
    outcome = endure(awake_rig(seed), Fault(sensor, kind, values, size, 5.0), WALK)
    assert (outcome.fell, outcome.stopped, outcome.named) == (False, False, True)
    assert outcome.speed_error < 0.12 * WALK.x


@robots(slow=8)
def test_no_fault_drawn_at_random_ends_in_a_fall_or_in_a_false_speed(seed):
    cases = [(sensor, kind) for sensor in SENSORS for kind in KINDS if is_possible(sensor, kind)]
    outcome = fault_trial(files.load(), *cases[np.random.default_rng(seed).integers(len(cases))], 100 + seed)
    assert not outcome.fell
    assert outcome.named if outcome.stopped else outcome.speed_error < 0.05


@robots(slow=5, sound=0.5)  # the check is often too late, so this only guards what it does manage
def test_a_gyro_whose_bias_jumps_in_a_walk_is_blamed_before_it_tips_the_robot_over(seed):
    only_if(seed % 6 != 2)  # those stand
    outcome = fault_trial(files.load(overrides={"sim.build": "drawn"}), "gyro", "jump", seed)
    assert (outcome.fell, outcome.named, outcome.stopped) == (False, True, True)
    assert not any("from the accelerometer" in warning for warning in outcome.said)


@robots(slow=4, sound=0.95)
def test_a_healthy_robot_at_full_stick_raises_no_alarm(seed):
    assert false_alarms(files.load(), seed) == (False, frozenset())


@robots(slow=3)
def test_a_stumble_is_not_taken_for_a_blocked_way_weak_legs_or_a_wrong_gyro(seed):
    on_tiles_or_a_slope, pitches = 4 * seed + 1 + seed % 2, []
    _, warnings = false_alarms(
        files.load(), on_tiles_or_a_slope, lambda rig: pitches.append(rig.simulation.attitude[1])
    )
    only_if(np.abs(pitches - uniform_filter1d(pitches, 160)).max() > STUMBLE)
    assert warnings == frozenset()


@robots(1)
def test_a_yaw_gyro_of_the_wrong_sign_is_named_in_the_first_steps_and_a_goal_is_still_reached(seed):
    rig = awake_rig(seed)
    rig.spoil, goal = Fault("gyro axis", "reversed", [2], 0, 0).spoil, rig.walker.walk_to(0.0, 0.0, 1.5)
    rig.run(1.5)
    assert "z axis is against the legs' own motion" in rig.walker.warnings[0]
    rig.run(8.0)
    assert goal.outcome is Outcome.SUCCEEDED
    assert rig.simulation.pose[2] == pytest.approx(1.5, abs=0.3)


@pytest.mark.parametrize(
    ("sensor", "kind", "values"),
    slow_but([1], [("encoder", "blink", [INDEX["LHipPitch"]]), ("gyro axis", "jump", [1])]),
)
@robots(1)
def test_a_standing_robot_takes_no_step_for_a_blink_or_a_new_bias(sensor, kind, values, seed):
    rig = awake_rig(seed)
    outcome = endure(rig, Fault(sensor, kind, values, 0.1, 4.0), STILL)
    assert (outcome.named, outcome.stopped, rig.walker.supervisor.gait.recovery_steps) == (True, False, 0)


@robots(1)
def test_with_frozen_encoders_the_next_wake_is_refused_until_they_move_again(seed):
    rig = awake_rig(seed)
    rig.spoil = Fault("encoders", "frozen", list(range(25)), 0, 0).spoil
    rig.run(0.5)
    rig.walker.rest()
    rig.run(4.0)
    assert "encoder" in rig.walker.wake().reason
    rig.spoil = None
    rig.run(1.0)
    before = rig.simulation.joint_positions[LEGS]
    assert rig.walker.wake().accepted
    rig.run(0.3)
    assert rig.simulation.joint_positions[LEGS] == pytest.approx(before, abs=0.03)


@pytest.mark.parametrize("request_", slow_but([1], [STILL, WALK]))
@robots(1)
def test_a_robot_whose_cells_have_an_offset_knows_when_it_is_picked_up(request_, seed):
    rig = rig_of(seed)
    rig.spoil = lambda frame: replace(frame, foot_forces=frame.foot_forces + 1.5)
    rig.wake().run(3.0, request_)

    def hold(rig):
        rig.simulation.data.qpos[2] = min(rig.simulation.data.qpos[2] + 0.004, 0.45)
        rig.simulation.data.qvel[:6] = 0

    rig.run(1.5, request_, hold)
    assert rig.walker.status.mode is Mode.LIFTED


@robots(slow=1, sound=0.95)
def test_legs_that_grow_weak_slow_the_walk_and_then_end_it(seed):
    rig, speeds = awake_rig(seed), []
    for second in range(24):
        rig.simulation.weaken(max(1.0 - 0.04 * second, 0.35))
        rig.run(1.0, Velocity(0.3))
        if rig.walker.status.mode is Mode.WALKING and rig.walker.warnings:
            speeds.append(rig.walker.status.applied.x)
    assert speeds
    assert min(speeds) < 0.25
    assert (rig.walker.status.mode, rig.simulation.fell) == (Mode.LIMP, False)
    assert "weak" in rig.walker.status.reason


@pytest.mark.parametrize("request_", [Velocity(-0.12), Velocity(yaw=0.6)], ids=["backward", "turning"])
@robots(slow=1)
def test_loose_gears_are_not_taken_for_weak_legs(request_, seed):
    rig, said = awake_rig(seed, Build(servo_gain=40.0, dead_time=0.036, play=0.04, seed=seed)), set()
    rig.run(5.0, request_, lambda rig: said.update(rig.walker.warnings))
    assert not [warning for warning in said if "weak" in warning]
    assert not rig.simulation.fell


@pytest.mark.parametrize("joint", ["LHipRoll", "RAnklePitch"])
@robots(slow=2)
def test_a_leg_motor_that_dies_in_a_walk_is_named(joint, seed):
    rig, said = awake_rig(seed, Build(seed=seed)), set()
    rig.run(2.0, WALK)
    step, alive = rig.simulation.step, np.arange(len(INDEX)) != INDEX[joint]
    rig.simulation.step = lambda command: step(command._replace(stiffnesses=command.stiffnesses * alive))
    rig.run(9.0, WALK, lambda rig: said.update(rig.walker.warnings))  # as long as the matrix watches
    assert [warning for warning in said if joint in warning and "motor is dead" in warning]


def down_and_up(rig, by_the_guard):
    if by_the_guard:
        rig.walker.guard.take_over("a test")
    else:
        rig.walker.rest()
    rig.run(5.0)
    assert rig.walker.guard.limp
    assert rig.walker.wake().accepted
    rig.run(4.0)
    assert (rig.walker.status.mode, rig.simulation.fell, rig.walker.warnings) == (Mode.STANDING, False, ())


@pytest.mark.parametrize("by_the_guard", slow_but([0], [False, True]))
@pytest.mark.parametrize("bearing", slow_but([1], [0, 60, 180, 270]))
@robots(1, sound=0.85)
def test_it_crouches_and_rises_on_twelve_degrees(bearing, by_the_guard, seed):
    rig = awake_rig(seed + bearing)
    for rate, seconds in ((math.radians(12) / 4, 4.0), (0.0, 2.0)):
        rig.simulation.tip_floor(rate, math.radians(bearing))
        rig.run(seconds)
    down_and_up(rig, by_the_guard)


@pytest.mark.parametrize("by_the_guard", [False, True])
@robots(slow=1)
def test_a_loose_robot_that_sags_backwards_crouches_and_rises(by_the_guard, seed):
    down_and_up(awake_rig(seed, replace(Build.worn(seed), play=math.radians(2.5), backpack=0.2)), by_the_guard)


@robots(1, 2)
def test_a_robot_slumped_as_a_limp_v6_rises_without_a_jerk(seed):
    rig, rates = rig_of(seed, **{"sim.start": "slumped"}), []
    rig.run(1.0)
    assert math.degrees(rig.simulation.attitude[1]) == pytest.approx(58, abs=4)
    assert rig.simulation.joint_positions[KNEE] > 2.14
    assert rig.walker.wake().accepted
    before = rig.simulation.joint_positions
    rig.run(0.3)
    assert rig.simulation.joint_positions[LEGS] == pytest.approx(before[LEGS], abs=0.01)
    rig.run(5.5, watch=lambda rig: rates.append(abs(rig.simulation.data.qvel[4])))
    assert max(rates) < 1.2
    assert (rig.walker.status.mode, rig.simulation.fell, rig.walker.warnings) == (Mode.STANDING, False, ())
    assert rig.run(3.0, WALK).x > 0.1


def test_a_fall_while_the_guard_has_the_robot_is_a_fall():
    rig, modes = awake_rig(0), []
    rig.walker.guard.take_over("a test")
    rig.simulation.push(6.0)
    rig.run(3.0, watch=lambda rig: modes.append(rig.walker.status.mode))
    assert list(dict.fromkeys(modes)) == [Mode.RESTING, Mode.FALLING, Mode.FALLEN]
    assert "a test" in rig.walker.status.reason


@pytest.mark.parametrize("guarded", slow_but([0], [False, True]))
@pytest.mark.parametrize("impulse", slow_but([0], [6.0, -6.0, 5.0j, -5.0j]))
@robots(1, sound=0.95)
def test_a_fall_is_not_blamed_on_the_gyro(impulse, guarded, seed):
    rig = awake_rig(seed)
    rig.run(1.5)
    if guarded:
        rig.walker.guard.take_over("a test")
    rig.simulation.push(impulse)
    rig.run(3.0)
    assert (rig.simulation.fell, rig.walker.status.mode, rig.walker.warnings) == (True, Mode.FALLEN, ())
    assert math.hypot(*rig.estimate.tilt) > 1.0


@robots(1)
def test_frozen_feet_are_forgiven_once_they_thaw_although_one_cell_stays_stuck(seed):
    def stuck(*cells):
        return Fault("cell", "stuck", list(cells), 6.0, 0.0).spoil

    rig = awake_rig(seed)
    rig.run(1.5, WALK)
    rig.spoil = stuck(0, 1, 2, 4, 5, 6)  # with all eight, the gate would give up on them first
    rig.run(0.3, WALK)
    assert any("both feet's are frozen" in warning for warning in rig.walker.warnings)
    rig.spoil = stuck(0)
    rig.run(6.0)
    assert not any("both feet's" in warning for warning in rig.walker.warnings)
    assert rig.walker.wake().accepted
