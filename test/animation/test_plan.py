"""The check of an animation with legs, before anything moves."""

import re

import numpy as np
import pytest

from nao_gait.animation.bodies import Bodies, frames
from nao_gait.animation.files import Source, load
from nao_gait.animation.plan import UnsafeError, plan_of, stand_of
from nao_gait.gait.stance import Stance
from nao_gait.kinematics.body import centre_of_mass_in_torso
from nao_gait.model.joints import LOWER, MAX_SPEED, UPPER
from nao_gait.model.poses import STAND
from nao_gait.numerics import GRAVITY
from nao_gait.parameters import Parameters

import motions
from motions import legs, motion

GAIT = Parameters().gait


def plan(source):
    return plan_of(load(source), GAIT)


def test_many_poses_at_once_have_the_centre_of_mass_of_each():
    poses = np.random.default_rng(0).uniform(LOWER, UPPER, (5, 25))
    assert Bodies(poses).centre_of_mass == pytest.approx(np.array([centre_of_mass_in_torso(pose) for pose in poses]))


def test_the_zmp_of_a_rigid_body_trails_its_acceleration():
    times, torso = np.linspace(0.0, 1.0, 11), np.zeros((11, 6))
    torso[:, 0], torso[:, 2] = times**2, 0.33
    bodies = Bodies(np.tile(STAND, (11, 1)), frames(torso))
    x, y, z = bodies.centre_of_mass[5]
    assert bodies.zmp(times)[5] == pytest.approx([x - 2.0 * z / GRAVITY, y])


@pytest.mark.parametrize(
    ("source", "change"),
    [
        (motions.LEANS_A_LITTLE, "shifted the hips by up to"),
        (motions.SWAYS_TOO_FAST, "slowed it where it is too quick"),
        (motions.WIDE, "kept the feet from sliding or tipping, by up to 78 mm"),  # from our 102 to its 180
        (motion((1.0, legs(RShoulderRoll=0.3))), "kept the arms clear of the body, first at 0.2 s"),
        (motion((1.0, legs(HeadYaw=-2.0)), (1.1, legs(HeadYaw=2.0)), (3.0, legs())), "slowed it"),
    ],
)
def test_what_can_be_made_safe_is_and_says_so(source, change):
    assert re.search(change, "; ".join(plan(source).changes))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (motions.TOPPLES, r"at 2\.7 s it would topple the robot"),  # 0.33 rad bring the weight to the toes
        (motions.LIFTS_A_LEG_BLINDLY, r"at 2\.[1-3] s it would topple the robot"),
        (
            motion((2.0, legs(LHipYawPitch=-1.1, LHipPitch=-1.5, RHipPitch=-1.5, LKneePitch=0.0, RKneePitch=0.0))),
            "topple the robot|leave the feet",
        ),
    ],
)
def test_what_would_topple_is_refused_with_its_second(source, message):
    with pytest.raises(UnsafeError, match=message):
        plan(source)


@pytest.mark.parametrize("seed", range(30))
def test_any_plan_runs_from_the_stand_to_the_stand_within_the_joints_limits_on_planted_feet(seed):
    rng, stand = np.random.default_rng(seed), stand_of(Stance(GAIT))
    poses = [
        legs(
            tuple(rng.uniform((-0.01, -0.04, 0.26, -0.15, -0.1), (0.03, 0.04, 0.31, 0.15, 0.4))),
            LShoulderPitch=rng.uniform(-2.0, 2.0),
        )
        for _ in range(4)
    ]
    found = plan(motion(*zip(np.cumsum(rng.uniform(0.3, 1.5, 4)), poses)))
    joints = found.joint_positions
    assert joints[[0, -1]] == pytest.approx(np.array([stand, stand]), abs=0.03)
    assert (joints.clip(LOWER, UPPER) == joints).all()
    assert (np.abs(np.diff(joints, axis=0)) / np.diff(found.times)[:, None] < MAX_SPEED).all()
    assert np.ptp(found.soles, axis=1).max() < 1e-6


def test_the_kicks_mirror_each_other():
    left, right = plan(Source("kick_left")), plan(Source("kick_right"))
    assert left.soles[0] * (1, -1, 1, -1, 1, -1) == pytest.approx(right.soles[1], abs=1e-3)
    assert np.ptp(left.soles[0][:, 0] - left.soles[1][:, 0]) > 0.12
