"""Other programs that move the head through NAOqi."""

from contextlib import closing

import numpy as np
import pytest

from nao_gait import Mode, Velocity, Walker
from nao_gait.model.joints import HEAD_PITCH, HEAD_YAW, head_pitch_range
from nao_gait.model.poses import STAND, TUCK_BACKWARD
from nao_gait.robots import connect
from nao_gait.robots.control_loop import cycles
from nao_gait.robots.naoqi.shared_joints import SharedJoints
from nao_gait.virtual.body import serving

from support import naoqi_server

STIFF, TURNED = [1.0] * 25, [1.5, *STAND[1:]]


def left_alone(shared):
    joints = SharedJoints(shared)
    for _ in range(20):
        joints.targets(list(STAND), STIFF, STAND)
    return joints


def test_only_what_is_shared_and_still_is_left_alone():
    assert left_alone("nothing").left_alone == set()
    assert left_alone("head").left_alone == {"HeadYaw", "HeadPitch", "LHand", "RHand"}
    assert len(left_alone("upper_body").left_alone) == 14


def test_a_head_that_another_program_has_turned_comes_back_without_a_jerk():
    joints, nod = left_alone("head"), [0.0, 0.1, *STAND[2:]]
    yaws = [1.5] + [joints.targets(nod, STIFF, TURNED)[HEAD_YAW] for _ in range(55)]
    assert (np.abs(np.diff(yaws))[1:].max(), yaws[1], yaws[-1]) == pytest.approx((0.03, 1.47, 0.0))
    assert "HeadYaw" not in joints.left_alone


def test_a_fall_takes_that_head_at_once_and_past_the_shoulder():
    joints = left_alone("head")
    poses = [joints.targets(list(TUCK_BACKWARD), [0.2] * 25, TURNED) for _ in range(10)]
    assert all(pose[HEAD_PITCH] <= head_pitch_range(pose[HEAD_YAW])[1] for pose in poses)
    assert poses[-1] == list(TUCK_BACKWARD)


@pytest.mark.realtime
def test_almotion_turns_the_head_of_a_walking_robot_and_we_can_too():
    server, parameters = naoqi_server()
    walker, yaws = Walker(parameters), []

    def run(seconds):
        yaws[:] = [c.frame.joint_positions[HEAD_YAW] for c in cycles(robot, walker, seconds, Velocity(0.1))]

    with serving(server), closing(connect(parameters)) as robot:
        run(0.8)
        assert walker.wake().accepted
        run(3.2)
        server.motion.setAngles("HeadYaw", 0.9, 0.5)
        run(1.2)
        assert yaws[-25:] == pytest.approx([0.9] * 25, abs=0.04)
        assert walker.move_joints({"HeadYaw": -0.4}, 0.6).accepted
        run(1.4)
        assert max(yaws) < 0.95
        assert yaws[-1] == pytest.approx(-0.4, abs=0.04)
        assert walker.status.mode is Mode.WALKING
