"""A stage that the user runs, written with plain rclpy."""

import json
import math
import signal
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest

from nao_gait import Mode, Velocity
from nao_gait.errors import UserError
from nao_gait.parameters import files
from nao_gait.parameters.control import Landing
from nao_gait.ros.base.graph import processes, why_no_ros
from nao_gait.tools.cli import main

from support import example

pytestmark = pytest.mark.ros
if not why_no_ros():
    from nao_gait.msg import Cycle, DroppedFrame
    from rcl_interfaces.msg import SetParametersResult
    from rclpy.node import Node
    from std_msgs.msg import String
    from trajectory_msgs.msg import JointTrajectory

    from graph import graph

WALK = Velocity(0.15)


@contextmanager
def with_own_landing(namespace, name="landing_controller", **options):
    """It passes each message on, after `node.spoil` has had it."""
    with graph(namespace, **{"robot.external": "landing_controller"}) as g:
        node = g.process.add(Node(name, context=g.process.context, **options))
        node.spoil, publisher = lambda cycle: None, node.create_publisher(Cycle, "landing_plan", 4)
        node.create_subscription(Cycle, "gait_plan", lambda cycle: node.spoil(cycle) or publisher.publish(cycle), 4)
        g.wake()
        g.client.wait_until(lambda: g.client.call("save_parameters").accepted, "all nodes")
        yield g, node


def saved(g):
    return files.values_of([g.client.call("save_parameters").reason])


def test_the_manuals_example_walks_the_tour(namespace, tmp_path):
    program = [sys.executable, example("spring_landing.py", tmp_path), "--ros-args", "-r", f"__ns:=/{namespace}"]
    with subprocess.Popen(program) as node:
        try:
            code = main(["sim", "--external", "landing_controller", "--namespace", namespace, "--out", str(tmp_path)])
        finally:
            node.kill()
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (code, summary["final_mode"]) == (0, "limp")
    assert summary["final_x_m"] > 0.5


def test_saving_and_a_change_of_generator_need_nothing_of_a_plain_node(namespace):
    with with_own_landing(namespace, "my_landing", start_parameter_services=False) as (g, _):
        assert g.set("gait.generator", "lip").successful
        g.run(5.0, Velocity(0.1))
        assert g.client.mode is Mode.WALKING
        assert saved(g) == {"gait.generator": "lip", "sim.speed": 100.0, "sim.lock_step_timeout": 60.0}


@pytest.mark.parametrize("agrees", [True, False])
def test_a_change_of_generator_applies_to_all_nodes_or_to_none(namespace, agrees):
    with with_own_landing(namespace) as (g, node):
        usual = Landing.probe_force
        node.declare_parameters("", [("landing.probe_force", usual), ("landing.mass", 2.0), ("mine", 1)])
        node.add_on_set_parameters_callback(lambda _: SetParametersResult(successful=agrees, reason="never"))
        before = saved(g)
        assert before["landing.mass"] == 2.0
        assert g.set("gait.generator", "natural").successful
        g.run(6.0, Velocity(0.1))
        assert g.client.mode is Mode.WALKING
        assert node.get_parameter("landing.probe_force").value == (0.0 if agrees else usual)
        assert saved(g) == before | ({"gait.generator": "natural"} if agrees else {})


def test_a_change_of_generator_is_refused_while_one_of_the_suites_nodes_is_gone(namespace):
    with graph(namespace, "separate") as g:
        g.client.wait_until(lambda: g.client.call("save_parameters").accepted, "all nodes")
        g.children["posture_controller"].terminate()
        g.client.wait_until(lambda: "posture_controller" in g.client.call("save_parameters").reason, "the node to go")
        result = g.set("gait.generator", "lip")
        assert (result.successful, result.reason) == (False, "no answer from posture_controller")


def test_a_node_that_hangs_counts_as_gone_until_it_answers_again(namespace):
    with graph(namespace, "separate") as g:
        g.client.wait_until(lambda: g.client.call("save_parameters").accepted, "all nodes")
        g.children["posture_controller"].send_signal(signal.SIGSTOP)
        try:
            assert g.client.call("save_parameters").reason == "not saved: no answer from posture_controller"
            assert g.set("gait.generator", "lip").reason == "no answer from posture_controller"
        finally:
            g.children["posture_controller"].send_signal(signal.SIGCONT)
        g.client.wait_until(lambda: g.set("gait.generator", "lip").successful, "the node to answer")


def test_a_bad_frame_is_dropped_its_sender_named_and_the_walk_goes_on(namespace):
    bad_frames = [
        ("rates", [0.0, math.nan, 0.0], "rates is not finite"),
        ("landing_foot", 2, "landing_foot is not within -1 to 1"),
        ("torso", [0.0, 0.0, 1e300, 0.0, 0.0], "torso is not within -10 to 10"),
        ("dt", 0.0, "dt is not within"),
    ]
    with with_own_landing(namespace, "my_landing") as (g, node):
        dropped, warnings = g.listen(DroppedFrame, "dropped_frames"), g.listen(String, "sensor_warnings")
        g.run(1.5, WALK)
        for count, (field, value, cause) in enumerate(bad_frames, 1):
            node.spoil = lambda cycle, field=field, value=value: setattr(cycle, field, value)
            g.run(0.012, WALK)
            node.spoil = lambda cycle: None
            g.run(3.0, WALK)
            assert g.client.mode is Mode.WALKING
            assert g.robot.simulation.pose[0] > 0.45 + 0.3 * (count - 1)
            (reason,) = (message.reason for message in dropped)
            assert reason.startswith(f"leg_ik dropped a frame from my_landing on /{namespace}/landing_plan: {cause}")
            assert [json.loads(message.data) for message in warnings[-2:]] == [[reason], []]
            dropped.clear()
        assert np.isfinite([command.positions for command in g.robot.commands]).all()


def test_bad_frames_that_go_on_end_in_a_crouch(namespace):
    with with_own_landing(namespace) as (g, node):
        g.run(1.5, WALK)
        node.spoil = lambda cycle: setattr(cycle, "hold_share", math.inf)
        g.run(4.5, WALK)
        assert not g.robot.simulation.fell
        assert not g.robot.commands[-1].stiffnesses.any()


def test_the_robot_node_names_the_sender_of_an_unusable_trajectory(namespace):
    with graph(namespace, **{"robot.external": "posture_controller"}) as g:
        node = g.process.add(Node("my_posture", context=g.process.context))
        publisher = node.create_publisher(JointTrajectory, "joint_trajectory", 4)
        node.create_subscription(
            Cycle, "leg_solution", lambda c: publisher.publish(JointTrajectory(header=c.header)), 4
        )
        g.run(0.6)
        assert "dropped a frame from my_posture" in g.process.robot.chain_warning
        assert not g.client.wake().accepted


def test_external_stages_are_left_out_of_each_layout_that_has_topics():
    p = files.load_for("lola", None, [], {"robot.external": "leg_ik, state_estimator"})
    assert processes("one", p) == [["robot"], ["gait_generator", "landing_controller", "posture_controller"]]
    assert len(processes("separate", p)) == 4
    for layout in ("direct", "walker"):
        with pytest.raises(UserError, match="use separate or one"):
            processes(layout, p)
