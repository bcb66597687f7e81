"""The upper body's topics, action and service, through the real nodes and into a replay."""

import pytest

from nao_gait import Velocity
from nao_gait.model.joints import INDEX
from nao_gait.recording.reader import Recording
from nao_gait.recording.replay import replay
from nao_gait.ros.base.graph import why_no_ros

pytestmark = pytest.mark.ros
if not why_no_ros():
    from action_msgs.msg import GoalStatus
    from builtin_interfaces.msg import Time
    from control_msgs.action import FollowJointTrajectory
    from control_msgs.msg import JointTolerance
    from rclpy.duration import Duration
    from sensor_msgs.msg import JointState
    from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

    from graph import ActionUser, graph

    Result = FollowJointTrajectory.Result


def trajectory(name, *points):
    """Each point is its seconds and its position."""
    points = [JointTrajectoryPoint(positions=[x], time_from_start=Duration(seconds=t).to_msg()) for t, x in points]
    return JointTrajectory(joint_names=[name], points=points)


def test_topics_and_goals_move_the_upper_body_and_a_recording_replays_them(namespace, tmp_path):
    with graph(namespace, "one", **{"record.file": str(tmp_path / "run.mcap")}) as g:
        user = ActionUser(g, FollowJointTrajectory, "upper_body/follow_joint_trajectory")

        def outcome(goal, **more):
            status, result = user.end_of(user.send(trajectory=goal, **more))
            return status, result.error_code, result.error_string

        def angle(name):
            return g.robot.simulation.joint_positions[INDEX[name]]

        def publish(topic, message):
            publisher = g.client.node.create_publisher(type(message), f"upper_body/{topic}", 1)
            g.client.wait_until(publisher.get_subscription_count, topic)
            publisher.publish(message)

        aborted = GoalStatus.STATUS_ABORTED
        assert "call wake" in outcome(trajectory("HeadYaw", (0.5, 0.5)))[2]
        g.wake()
        assert outcome(trajectory("LKneePitch", (1.0, 1.0)))[:2] == (aborted, Result.INVALID_JOINTS)
        assert outcome(trajectory("HeadYaw", (1.0, 3.0)))[:2] == (aborted, Result.INVALID_GOAL)
        (old := trajectory("HeadYaw", (0.1, 0.1))).header.stamp = Time(sec=1)
        assert outcome(old)[:2] == (aborted, Result.OLD_HEADER_TIMESTAMP)

        close = [JointTolerance(name="HeadYaw", position=0.03)]
        there_and_back = trajectory("HeadYaw", (0.4, 0.6), (0.8, -0.3))
        assert outcome(there_and_back, goal_tolerance=close)[:2] == (GoalStatus.STATUS_SUCCEEDED, Result.SUCCESSFUL)
        assert angle("HeadYaw") == pytest.approx(-0.3, abs=0.03)
        assert max(feedback.actual.positions[0] for feedback in user.feedback) > 0.4
        assert outcome(trajectory("HeadYaw", (0.5, 1.5)), path_tolerance=close)[1] == Result.PATH_TOLERANCE_VIOLATED
        assert outcome(trajectory("RShoulderRoll", (0.2, 0.3)))[1] == Result.GOAL_TOLERANCE_VIOLATED

        replaced = user.send(trajectory=trajectory("HeadYaw", (100.0, 1.0)))
        cancelled = user.send(trajectory=trajectory("HeadYaw", (100.0, 1.0)))
        assert user.end_of(replaced)[1].error_string == "replaced by another trajectory"
        user.wait(cancelled.cancel_goal_async())
        assert user.end_of(cancelled)[0] == GoalStatus.STATUS_CANCELED

        publish("joint_trajectory", trajectory("LShoulderPitch", (0.6, 0.2)))
        publish("stiffness", JointState(name=["HeadYaw"], effort=[0.3]))
        g.run(1.5, Velocity(0.1))
        assert angle("LShoulderPitch") == pytest.approx(0.2, abs=0.1)
        assert g.robot.commands[-1].stiffnesses[INDEX["HeadYaw"]] == pytest.approx(0.3)
        assert g.client.call("upper_body/release").accepted
        g.run(1.5)
        assert angle("LShoulderPitch") == pytest.approx(1.57, abs=0.15)
    compared = list(replay(Recording(tmp_path / "run.mcap"), {}))
    assert len(compared) > 500
    assert all(c.recorded == pytest.approx(c.replayed, abs=1e-9) for c in compared)
