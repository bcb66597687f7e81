"""The layouts of processes, and the executors under them."""

import os
import subprocess
import sys
import time

import numpy as np
import pytest

from nao_gait import Mode, Velocity, Walker
from nao_gait.errors import UserError
from nao_gait.parameters import files
from nao_gait.ros.base.graph import NODES, why_no_ros
from nao_gait.signals import STILL

pytestmark = pytest.mark.ros
if not why_no_ros():
    from nao_gait.action import WalkTo
    from nao_gait.msg import Cycle
    from rclpy.action import ActionClient
    from std_srvs.srv import Trigger
    from trajectory_msgs.msg import JointTrajectory

    from nao_gait.ros.base.direct_link import RobotEnd
    from nao_gait.runtime.executor import events_executor_works
    from nao_gait.runtime.layout_choice import Speed, choose, settled

    from graph import graph


@pytest.fixture(params=["auto", "default"])
def executor(request, monkeypatch):
    monkeypatch.setenv("NAO_GAIT_EXECUTOR", request.param)


@pytest.mark.usefixtures("executor")
def test_the_direct_layout_gives_walkers_commands_and_keeps_the_nodes_topics_and_parameters(namespace):
    with graph(namespace, "direct") as g:
        assert len({child.pid for child in g.children.values()}) == 1
        g.wake()
        chain = ["sensors", "state", "gait_plan", "landing_plan", "leg_solution"]
        heard = {topic: g.listen(Cycle, topic) for topic in chain}
        trajectories = g.listen(JointTrajectory, "joint_trajectory")
        assert g.set("arms.gain", 0.5).successful
        g.run(3.0, Velocity(0.15))
        assert set(NODES) <= {name for name, _ in g.client.node.get_node_names_and_namespaces()}
        g.client.wait_until(lambda: all(heard.values()) and trajectories, "all topics")
    # Each part is filled in from its own node on.
    assert [heard[topic][-1].torso[2] > 0 for topic in chain] == [False, False, True, True, True]
    assert [heard[topic][-1].ik_reachable for topic in chain] == [False, False, False, False, True]
    walker, expected = Walker.from_preset(), []
    for cycle, frame in enumerate(g.robot.frames):
        if cycle == 2:
            walker.wake()
        if cycle == 252:
            walker.set_parameters({"arms.gain": 0.5})
        expected.append(walker.step(frame, Velocity(0.15) if cycle >= 252 else STILL))
    assert np.array_equal(g.robot.commands, expected)


@pytest.mark.usefixtures("executor")
@pytest.mark.parametrize("layout", ["one", "direct", "walker"])
def test_neither_an_early_wake_nor_a_goal_holds_a_simulator_up(namespace, layout, monkeypatch):
    monkeypatch.setattr("nao_gait.nodes.robot._START_UP", 20.0)
    with graph(namespace, layout, **{"sim.lock_step_timeout": 20.0}) as g:
        client = g.client.node.create_client(Trigger, "wake")
        g.client.wait_until(client.service_is_ready, "wake")
        early = client.call_async(Trigger.Request())
        for _ in range(10):
            g.process.spin(0.01)
        g.client.wait_until(lambda: g.run(0.012) or early.done(), "the answer")
        assert early.result().success
        g.run(3.0)
        action = ActionClient(g.client.node, WalkTo, "walk_to")
        g.client.wait_until(action.server_is_ready, "walk_to")
        sent = action.send_goal_async(WalkTo.Goal(x=0.1))
        g.client.wait_until(sent.done, "the goal to be taken")
        result = sent.result().get_result_async()
        g.client.wait_until(lambda: g.run(0.012) or result.done(), "the arrival")
        assert result.result().result.reason == "arrived"
        assert not g.process.robot.late_cycles
        assert g.client.mode is Mode.STANDING


@pytest.mark.parametrize(
    ("version", "works"),
    [((3, 3, 17), False), ((7, 1, 6), False), ((7, 1, 11), True), ((8, 0, 0), False), ((9, 1, 2), True), ((), False)],
)
def test_the_events_executor_is_used_only_where_it_can_serve_wake(version, works):
    assert events_executor_works(version) == works


@pytest.mark.parametrize(
    ("speed", "cycle", "layout"),
    [
        ((0.3e-3, 0.15e-3, 8), 0.012, "separate"),
        ((0.7e-3, 0.35e-3, 8), 0.012, "direct"),
        ((0.7e-3, 0.35e-3, 8), 0.02, "separate"),
        ((0.3e-3, 0.15e-3, 4), 0.02, "direct"),
        ((3e-3, 4e-3, 4), 0.012, "direct"),
        ((0.3e-3, 0.15e-3, 1), 0.012, "direct"),
    ],
)
def test_only_a_computer_with_time_to_spare_keeps_the_nodes_separate(speed, cycle, layout):
    assert choose(Speed(*speed), cycle)[0] == layout


def test_auto_says_what_it_picks_and_a_named_layout_is_kept():
    said = []
    assert settled("auto", files.load(), said.append) == "separate"
    assert settled("walker", files.load_for("lola", None, [], {}), said.append) == "walker"
    assert f"processes:={settled('auto', files.load_for('lola', None, [], {}), said.append)}, as" in said[-1]
    assert len(said) == 2


def test_a_second_direct_robot_in_one_namespace_is_refused(namespace):
    first = RobotEnd(namespace)
    with pytest.raises(UserError, match="another robot node"):
        RobotEnd(namespace)
    first.close()
    RobotEnd(namespace).close()


def test_nothing_that_runs_on_board_imports_mujoco(tmp_path, socket_path, namespace):
    """A NAO's processor lacks AVX, so there the import alone ends the process."""
    (tmp_path / "mujoco.py").write_text("import os, signal; os.kill(os.getpid(), signal.SIGILL)")
    environment = os.environ | {"PYTHONPATH": f"{tmp_path}:{os.environ.get('PYTHONPATH', '')}"}
    on_board = "runtime.main runtime.layout_choice runtime.suite robots.lola.client recording.writer analysis.report"
    robot, tool = ["--robot", "lola", "--socket", socket_path], [sys.executable, "-m", "nao_gait"]
    commands = [
        ([sys.executable, "-c", "import " + ", ".join(f"nao_gait.{name}" for name in on_board.split())], 0),
        ([*tool, "doctor", *robot], 1),
        ([*tool, "calibrate", str(tmp_path / "nao.yaml"), *robot], 2),
    ]
    for command, code in commands:
        assert subprocess.run(command, env=environment, capture_output=True, check=False).returncode == code
    command = [*tool, "up", *robot, "--namespace", namespace]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as up:
        assert any("not woken yet" in line for line in up.stderr)
        time.sleep(0.5)
        up.terminate()
        assert up.wait(30) == 0


def test_a_call_that_arrives_as_the_nodes_end_leaves_no_warning(namespace):
    code = f"""
import time, rclpy
from std_srvs.srv import Trigger
from nao_gait.runtime.waiting_executor import WaitingExecutor
rclpy.init()
node, executor = rclpy.create_node("late", namespace="{namespace}"), WaitingExecutor(rclpy.get_default_context())
node.create_service(Trigger, "rest", lambda _, response: response)
client = node.create_client(Trigger, "rest")
executor.add_node(node)
executor.run_ready(0.0)
client.wait_for_service()
client.call_async(Trigger.Request())
while executor._offered.empty():
    time.sleep(0.01)
executor.shutdown()
node.destroy_node()
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, timeout=60).stderr == b""
