"""The user's head, arms and hands, on the simulated robot."""

import copy
import math

import numpy as np
import pytest

from nao_gait import Mode, Outcome, Velocity, Walker
from nao_gait.behaviour.upper_body.trajectory import Point, Track
from nao_gait.benchmarks.trials.arms import BACK, FORWARD, speed_with_arms
from nao_gait.benchmarks.trials.measures import awake, is_up
from nao_gait.errors import UserError
from nao_gait.kinematics.body import centre_of_mass_in_torso
from nao_gait.kinematics.upper_body import NO_SHIFT, centre_shift
from nao_gait.model.joints import INDEX, JOINT_NAMES, LOWER, UPPER, UPPER_BODY, head_pitch_range
from nao_gait.model.poses import CROUCH, STAND, TUCK_BACKWARD
from nao_gait.parameters import files

from rates import robots
from support import frame

WORN = files.load(overrides={"sim.build": "worn"})
YAW, PITCH, SHOULDER = INDEX["HeadYaw"], INDEX["HeadPitch"], INDEX["LShoulderPitch"]


@pytest.fixture(scope="module")
def standing():
    return awake(WORN, 0)


@pytest.fixture
def rig(standing):
    rig = copy.deepcopy(standing)
    rig.stops_at_a_fall = False
    return rig


def commands(rig, seconds, request=(0, 0, 0)):
    rows = []
    rig.run(seconds, Velocity(*request), lambda rig: rows.append(rig.walker.readings.applied_positions))
    return np.array(rows)


def random_targets(rng):
    targets = {JOINT_NAMES[joint]: rng.uniform(LOWER[joint], UPPER[joint]) for joint in UPPER_BODY}
    return targets | {"LShoulderRoll": rng.uniform(-0.31, 0.2), "RShoulderRoll": rng.uniform(-0.2, 0.31)}


def test_the_quick_shift_of_the_centre_of_mass_agrees_with_the_sum_over_all_links():
    rng = np.random.default_rng(0)
    for _ in range(50):
        pose = [rng.uniform(LOWER[j], UPPER[j]) if j in UPPER_BODY else angle for j, angle in enumerate(STAND)]
        truth = np.subtract(centre_of_mass_in_torso(pose), centre_of_mass_in_torso(STAND))
        if math.hypot(*truth[:2]) > 0.009:
            assert centre_shift(pose) == pytest.approx(truth, abs=0.0015)
    assert centre_shift(STAND) is NO_SHIFT


def test_a_track_is_straight_without_velocities_and_has_them_where_given():
    straight = Track([Point(1.0, (1.0,)), Point(3.0, (0.0,))], 0, 0.0, 0.0)
    assert [straight.at(time) for time in (0.25, 1.0, 2.0, 9.0)] == pytest.approx([0.25, 1.0, 0.5, 0.0])
    curve = Track([Point(1.0, (1.0,), (0.5,)), Point(3.0, (0.0,), (0.0,))], 0, 0.2, -1.0)
    speeds = [(curve.at(time + 1e-6) - curve.at(time)) / 1e-6 for time in (0.0, 0.999, 1.0, 2.9999)]
    assert speeds == pytest.approx([-1.0, 0.5, 0.5, 0.0], abs=0.01)


def test_a_joint_holds_its_target_through_a_walk_and_returns_smoothly_to_the_swing(rig):
    assert rig.walker.move_joints({"HeadYaw": 0.8, "LShoulderPitch": 0.3, "RHand": 1}, seconds=0.5).accepted
    assert commands(rig, 0.26)[-1, YAW] == pytest.approx(0.4, abs=0.05)
    held = commands(rig, 3.0, (0.2, 0, 0))[50:]
    assert np.all(held[:, [YAW, SHOULDER, INDEX["RHand"]]] == (0.8, 0.3, 1.0))
    assert np.ptp(held[:, INDEX["RShoulderPitch"]]) > 0.1, "the other arm swings on"
    assert rig.simulation.joint_positions[YAW] == pytest.approx(0.8, abs=0.03)

    assert rig.walker.release_joints().accepted
    released = commands(rig, 2.5, (0.2, 0, 0))
    assert np.abs(np.diff(released[:, YAW])).max() < 0.03
    assert released[-1, YAW] == 0.0
    assert np.ptp(released[-60:, SHOULDER]) > 0.1
    assert released[-60:, SHOULDER].mean() == pytest.approx(STAND[SHOULDER], abs=0.1)


@pytest.mark.parametrize(
    ("targets", "seconds", "words"),
    [
        ({"HeadYaw": 0.3, "LKneePitch": 1.0}, 1.0, "LKneePitch is a leg joint"),
        ({"RHipYawPitch": 0.0}, 1.0, "RHipYawPitch is a leg joint"),
        ({"head_yaw": 0.3}, 1.0, "unknown joint 'head_yaw'; the nearest is 'HeadYaw'"),
        ({"HeadYaw": 45}, 1.0, "HeadYaw is 45; use -2.086 to 2.086 rad"),
        ({"HeadYaw": 0.1, "LHand": math.nan}, 1.0, "LHand is nan"),
        ({"HeadYaw": "0.3"}, 1.0, "HeadYaw is '0.3'"),
        ({"HeadYaw": 0.3}, -1.0, "the time is -1.0"),
        ({}, 1.0, "no joint is named"),
        (["HeadYaw"], 1.0, "mapping"),
    ],
)
def test_a_bad_target_is_refused_by_name_and_nothing_moves(rig, targets, seconds, words):
    accepted, reason = rig.walker.move_joints(targets, seconds)
    assert not accepted
    assert words in reason
    assert not commands(rig, 0.1)[:, YAW].any()


def test_a_limp_robot_refuses_and_a_waking_one_waits():
    walker = Walker.from_preset()
    assert "call wake" in walker.move_joints({"HeadYaw": 0.5}).reason
    walker.wake()
    assert walker.move_joints({"HeadYaw": 0.5}, 0.2).accepted
    seen = {(walker.step(frame(cycle)).positions[YAW], walker.status.mode) for cycle in range(250)}
    assert {yaw for yaw, mode in seen if mode is Mode.WAKING} == {0.0}
    assert (0.5, Mode.STANDING) in seen


def test_a_trajectory_replaces_only_those_that_share_a_joint_and_can_be_cancelled(rig):
    calls = rig.walker.supervisor.upper_body
    look = calls.follow(["HeadYaw", "HeadPitch"], [Point(2.0, (1.0, -0.3))])
    wave = calls.follow(["LShoulderPitch"], [Point(0.6, (0.5,)), Point(1.5, (1.0,))])
    rig.run(1.0)
    back = calls.follow(["HeadYaw"], [Point(2.0, (-1.5,))])
    rig.run(1.0)
    calls.halt(["HeadYaw"])
    assert commands(rig, 0.5)[-1, [YAW, PITCH, SHOULDER]] == pytest.approx([-0.5, -0.15, 1.0], abs=0.02)
    assert (look.outcome, wave.outcome, back.outcome) == (Outcome.ABORTED, Outcome.SUCCEEDED, Outcome.CANCELLED)
    with pytest.raises(UserError, match="point 1 is not later"):
        calls.follow(["HeadYaw"], [Point(1.0, (0.0,)), Point(1.0, (0.1,))])


def test_a_slow_move_that_replaces_a_quick_one_does_not_overshoot(rig):
    rig.walker.move_joints({"LShoulderPitch": 0.5, "HeadYaw": 1.0}, 0.5)
    rig.run(0.2)
    rig.walker.move_joints({"LShoulderPitch": 0.5, "HeadYaw": 0.0}, 5.0)
    seen = commands(rig, 5.2)
    assert seen[:, SHOULDER].min() > 0.499
    assert seen[:, YAW].max() < 0.55


def test_trajectories_wait_for_their_starts_and_each_can_be_cancelled_alone(rig):
    calls = rig.walker.supervisor.upper_body
    for step in range(30):
        last = calls.follow(["HeadYaw"], [Point(0.04, (0.02 * step,))], delay=0.1)
        rig.run(0.036)
    assert rig.walker.readings.applied_positions[YAW] > 0.45
    calls.cancel(calls.follow(["HeadYaw"], [Point(1.0, (-1.0,))], delay=5.0).number)
    assert commands(rig, 0.3)[-1, YAW] == 0.58
    assert last.outcome is Outcome.SUCCEEDED


def test_a_soft_arm_that_has_sagged_is_released_from_where_it_is(rig):
    rig.walker.set_stiffness({"LShoulderPitch": 0.02})
    rig.walker.move_joints({"LShoulderPitch": -1.0}, 1.0)
    rig.run(1.5)
    sagged, angles = rig.simulation.joint_positions[SHOULDER], []
    rig.walker.release_joints()
    rig.run(2.0, watch=lambda rig: angles.append(rig.simulation.joint_positions[SHOULDER]))
    assert min(angles) > sagged - 0.25


def test_a_limp_arm_sinks_and_is_not_jerked_when_it_stiffens(rig):
    rig.walker.move_joints({"LShoulderPitch": 0.0}, 0.6)
    rig.run(1.0)
    assert "the stiffness of LShoulderPitch is 60" in rig.walker.set_stiffness({"LShoulderPitch": 60}).reason
    assert rig.walker.set_stiffness({"LShoulderPitch": 0.0}).accepted
    assert "is limp" in rig.walker.move_joints({"LShoulderPitch": 0.0}).reason
    rig.run(3.0)
    assert (sunk := rig.simulation.joint_positions[SHOULDER]) > 1.0
    rig.walker.set_stiffness({"LShoulderPitch": 1.0})
    rig.run(1.0)
    assert rig.walker.supervisor.output[1].stiffnesses[SHOULDER] == 1.0
    assert rig.simulation.joint_positions[SHOULDER] == pytest.approx(sunk, abs=0.03)


@pytest.mark.slow
def test_no_target_drives_an_arm_into_the_body_or_the_head_into_a_shoulder(rig):
    rng, model, touched = np.random.default_rng(1), rig.simulation.model, set()

    def watch(rig):
        pairs = ([model.body(model.geom_bodyid[geom]).name for geom in c.geom] for c in rig.simulation.data.contact)
        touched.update(tuple(pair) for pair in pairs if "world" not in pair)
        low, high = head_pitch_range((applied := rig.walker.readings.applied_positions)[YAW])
        assert low - 1e-9 <= applied[PITCH] <= high + 1e-9

    for round_ in range(8):
        assert rig.walker.move_joints(random_targets(rng), 0.5).accepted
        rig.run(1.3, Velocity(0.15 * (round_ % 2)), watch)
    rig.walker.release_joints()
    rig.run(3.0, watch=watch)
    assert is_up(rig)
    assert not touched
    assert np.take(rig.walker.readings.applied_positions, UPPER_BODY) == pytest.approx(
        np.take(STAND, UPPER_BODY), abs=0.1
    )


@pytest.mark.slow
def test_brisk_gestures_in_a_stand_are_no_fault_of_a_sensor(rig):
    rng = np.random.default_rng(3)
    for _ in range(12):
        rig.walker.move_joints(random_targets(rng), rng.uniform(0.1, 0.6))
        rig.run(1.6)
        assert (rig.walker.status.mode, rig.walker.guard.warnings) == (Mode.STANDING, ())


def test_a_target_inside_the_body_is_reported(rig):
    motion = rig.walker.supervisor.upper_body.follow(["LShoulderRoll"], [Point(0.5, (-0.3,))])
    rig.run(2.5)
    assert (motion.outcome, motion.held_back) == (Outcome.ABORTED, True)
    assert rig.walker.warnings == (motion.reason,)
    assert motion.reason.startswith("LShoulderRoll is held short")


def test_a_fall_overrides_the_user_and_a_rest_takes_the_joints_back(rig):
    rig.walker.move_joints({"HeadYaw": 1.2, "LShoulderPitch": -1.0}, 0.8)
    rig.walker.set_stiffness({"HeadYaw": 1.0})
    rig.run(1.5)
    resting = copy.deepcopy(rig)
    rig.simulation.push(-8.0)
    assert commands(rig, 1.1)[-1, [YAW, PITCH, SHOULDER]] == pytest.approx(
        np.take(TUCK_BACKWARD, [YAW, PITCH, SHOULDER])
    )
    assert max(rig.walker.supervisor.output[1].stiffnesses) == 0.2
    assert "while falling" in rig.walker.move_joints({"HeadYaw": 0.0}).reason

    resting.walker.rest()
    resting.run(3.5)
    assert (resting.walker.status.mode, resting.simulation.fell) == (Mode.LIMP, False)
    assert resting.simulation.joint_positions[[YAW, SHOULDER]] == pytest.approx([0.0, CROUCH[SHOULDER]], abs=0.15)


@pytest.mark.parametrize(("pitches", "payload"), [([FORWARD, BACK], 0.0), ([FORWARD], 0.2)])
@robots(slow=1)
def test_a_worn_robot_keeps_its_speed_with_its_arms_swept_or_loaded(pitches, payload, seed):
    assert speed_with_arms(WORN, seed, pitches, 1.0, payload) > 0.23
