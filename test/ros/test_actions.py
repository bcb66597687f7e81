"""Goals and a change of generator through the real nodes."""

import math

import pytest

from nao_gait import Mode, Velocity
from nao_gait.parameters import files
from nao_gait.ros.base.graph import why_no_ros

pytestmark = pytest.mark.ros
if not why_no_ros():
    from action_msgs.msg import GoalStatus
    from nao_gait.action import GoToPosture, Play, WalkFootsteps, WalkTo
    from nao_gait.msg import Footstep

    from graph import ActionUser, graph


@pytest.mark.parametrize("layout", ["separate", "walker"])
def test_walk_to_gives_feedback_and_can_be_replaced_cancelled_and_overruled(namespace, layout):
    with graph(namespace, layout) as g:
        user = ActionUser(g, WalkTo, "walk_to")
        status, result = user.end_of(user.send(x=1.0))
        assert (status, result.reason) == (GoalStatus.STATUS_ABORTED, "cannot walk while limp: not woken yet")
        g.wake()

        first = user.send(x=2.0)
        g.run(2.0)
        second = user.send(x=0.2, y=0.1, yaw=0.5)
        heading = g.robot.simulation.pose[2]  # a goal is relative, and the first one has been steering
        assert user.end_of(first)[1].reason == "replaced by another goal"
        assert user.feedback[0].remaining_x > 1.9 > user.feedback[15].remaining_x
        status, result = user.end_of(second)
        assert status == GoalStatus.STATUS_SUCCEEDED
        assert math.hypot(result.remaining_x, result.remaining_y) < 0.02
        assert g.robot.simulation.pose[2] - heading == pytest.approx(0.5, abs=0.15)

        third = user.send(x=2.0)
        g.run(1.0)
        user.wait(third.cancel_goal_async())
        assert user.end_of(third)[0] == GoalStatus.STATUS_CANCELED
        g.run(2.5)
        assert g.client.mode is Mode.STANDING

        fourth = user.send(x=2.0)
        g.run(1.0)
        g.run(0.1, Velocity(yaw=0.5))
        status, result = user.end_of(fourth)
        assert (status, result.reason) == (GoalStatus.STATUS_ABORTED, "a velocity request took over")


def test_walk_footsteps_refuses_by_index_and_walks_a_good_list(namespace):
    with graph(namespace) as g:
        user = ActionUser(g, WalkFootsteps, "walk_footsteps")
        g.wake()
        steps = [Footstep(side="left", x=0.04, y=0.1), Footstep(side="right", x=0.04, y=-0.1)]
        status, result = user.end_of(user.send(footsteps=[*steps, Footstep(side="left", y=0.03)]))
        assert (status, result.refused_index, result.steps_begun) == (GoalStatus.STATUS_ABORTED, 2, 0)
        status, result = user.end_of(user.send(footsteps=steps * 2))
        assert (status, result.refused_index, result.steps_begun) == (GoalStatus.STATUS_SUCCEEDED, -1, 4)
        assert {feedback.steps_begun for feedback in user.feedback} == {0, 1, 2, 3, 4}
        assert g.robot.simulation.pose[0] == pytest.approx(0.16, abs=0.04)


@pytest.mark.parametrize("layout", ["separate", "walker"])
def test_a_generator_chosen_live_brings_its_defaults_to_all_nodes(namespace, layout, tmp_path, monkeypatch):
    monkeypatch.setenv("ROS_HOME", str(tmp_path))
    with graph(namespace, layout) as g:
        g.wake()
        g.client.wait_until(lambda: g.client.call("save_parameters").accepted, "all nodes")
        assert g.set("gait.generator", "natural").successful
        g.run(5.0, Velocity(0.1))
        saved, wanted = (
            files.load(layers=[g.client.call("save_parameters").reason]),
            files.load(overrides={"gait.generator": "natural"}),
        )
        assert (saved.gait, saved.posture, saved.arms) == (wanted.gait, wanted.posture, wanted.arms)
        assert g.client.mode is Mode.WALKING


@pytest.mark.parametrize("layout", ["separate", "walker"])
def test_play_takes_a_name_or_a_files_text_and_a_posture_is_reached(namespace, layout):
    with graph(namespace, layout) as g:
        player, poser = ActionUser(g, Play, "play"), ActionUser(g, GoToPosture, "go_to_posture")
        g.wake()
        status, result = player.end_of(player.send(animation="far/away.pos", text="! 1 2"))
        assert (status, result.outcome, "line 1" in result.reason) == (GoalStatus.STATUS_ABORTED, "refused", True)
        look = player.send(animation="look.motion", text="#WEBOTS_MOTION,V1.0,HeadYaw,Tail\n00:00:500,a,0.5,1")
        assert player.end_of(look)[1].reason == "look.motion takes 0.5 s; left out Tail, which a NAO lacks"
        assert g.client.play("kick_left").accepted
        g.run(2.5)
        assert (g.client.mode, g.client.play("bow").accepted) == (Mode.PLAYING, False)
        status, result = poser.end_of(poser.send(posture="Crouch"))
        assert (status, result.outcome, g.robot.simulation.fell) == (GoalStatus.STATUS_SUCCEEDED, "arrived", False)
        assert g.client.mode is Mode.CROUCHING
