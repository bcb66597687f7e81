"""The nodes on virtual robots that do not wait for them."""

import signal
import subprocess
import sys
from contextlib import closing

import pytest

from nao_gait import Mode, Velocity
from nao_gait.parameters import files
from nao_gait.resources import module_command
from nao_gait.ros.base.graph import NODES, processes, why_no_ros
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

from support import naoqi_server

pytestmark = [pytest.mark.ros, pytest.mark.realtime]
if not why_no_ros():
    from rcl_interfaces.srv import GetParameters, SetParameters
    from rclpy.parameter import Parameter

    from nao_gait.benchmarks.failures import failure_trial
    from nao_gait.benchmarks.harness import NodeHarness
    from nao_gait.runtime.suite import namespace_arguments
    from nao_gait.runtime.virtual_driver import VirtualDriver

WALK = Velocity(0.15)


def walk_and_interrupt(harness, body, processes):
    harness.wake()
    harness.drive(3.5, WALK)
    assert harness.client.mode is Mode.WALKING
    for process in processes:
        process.send_signal(signal.SIGINT)
    assert harness.drive(20.0, WALK, until=lambda: all(process.poll() is not None for process in processes))
    assert [process.returncode for process in processes] == [0] * len(processes)
    assert (harness.client.mode, harness.client.status.reason) == (Mode.LIMP, "asked to rest")
    assert body.simulation.pose[0] > 0.35
    assert not body.stiffnesses.any()
    assert not body.simulation.fell


@pytest.mark.parametrize("layout", ["auto", "separate", "walker"])
def test_up_walks_over_lola_and_sits_down_on_ctrl_c(namespace, socket_path, layout):
    parameters = files.load_for("lola", None, [], {"lola.socket": socket_path})
    server, arguments = (
        LolaServer(parameters),
        ["--socket", socket_path, "--namespace", namespace, "--processes", layout],
    )
    with serving(server), closing(NodeHarness(parameters, namespace)) as harness:
        up = subprocess.Popen([sys.executable, "-m", "nao_gait", "up", "--robot", "lola", *arguments])
        harness.children["up"] = up
        walk_and_interrupt(harness, server.body, [up])


@pytest.mark.parametrize("sensors", ["qi", "driver"])
def test_walks_through_the_drivers_topics_with_nodes_started_in_reverse(namespace, sensors):
    server, parameters = naoqi_server(**{"naoqi.commands": "driver", "naoqi.sensors": sensors})
    with serving(server), closing(NodeHarness(parameters, namespace)) as harness:
        driver = harness.process.add(
            VirtualDriver(server, sensors=sensors == "driver", context=harness.process.context)
        )
        for names in reversed(processes("separate" if sensors == "qi" else "one", parameters)):
            harness.start(*names)
        walk_and_interrupt(harness, server.body, list(harness.children.values()))
    assert driver.commands > 300
    assert not server.motion.moveIsActive()
    assert server.motion.getFallManagerEnabled()


def test_wake_is_refused_while_a_driver_listens_on_our_cmd_vel(namespace):
    server, parameters = naoqi_server()
    with serving(server), closing(NodeHarness(parameters, namespace)) as harness:
        harness.process.add(VirtualDriver(server, bare=True, context=harness.process.context))
        harness.start("walker")
        assert harness.drive(20.0, until=lambda: "naoqi_driver listens on" in harness.client.wake().reason)
        assert not server.body.stiffnesses.any()


def test_wake_is_refused_while_a_node_is_missing(namespace, socket_path):
    parameters = files.load_for("lola", None, [], {"lola.socket": socket_path})
    with serving(LolaServer(parameters)), closing(NodeHarness(parameters, namespace)) as harness:
        harness.start(*[name for name in NODES if name != "leg_ik"])
        assert harness.drive(20.0, until=lambda: "are all nodes running" in harness.client.wake().reason)


@pytest.mark.parametrize("victim", ["gait_generator", "stages", "robot", "link"])
def test_a_failure_in_mid_walk_leaves_the_robot_upright_and_it_does_not_walk_on(victim):
    outcome = failure_trial(files.load(), victim, seed=0)
    assert outcome == (True, True, victim != "robot", False)


def test_rest_works_after_use_sim_time_is_set_in_mid_walk(namespace, socket_path):
    parameters = files.load_for("lola", None, [], {"lola.socket": socket_path})
    with serving(server := LolaServer(parameters)), closing(NodeHarness(parameters, namespace)) as harness:
        for names in processes("one", parameters):
            harness.start(*names)
        harness.wake()
        harness.drive(1.0, WALK)
        change = [Parameter("use_sim_time", value=True).to_parameter_msg()]
        assert harness.client.ask(SetParameters, "robot/set_parameters", parameters=change).results[0].successful
        harness.drive(1.0, WALK)
        assert harness.client.rest().accepted
        assert harness.drive(10.0, until=lambda: harness.client.mode is Mode.LIMP)
        assert harness.client.status.reason == "asked to rest"
    assert not server.body.simulation.fell


@pytest.mark.parametrize(
    ("backend", "forward", "delay"), [("naoqi", 0.2, 0.084), ("sim", 0.54, 0.048), ("", 0.2, 0.048)]
)
def test_a_node_started_by_hand_gets_its_robots_limits_or_else_the_cautious_ones(
    namespace, port, backend, forward, delay
):
    pytest.importorskip("qi")
    with closing(NodeHarness(files.load_for(backend or "sim", None, [], {"naoqi.port": port}), namespace)) as harness:
        if backend:
            harness.start("robot")
            harness.client.ask(GetParameters, "robot/get_parameters", names=[])
        command = [*module_command("nao_gait.runtime.main"), "gait_generator", *namespace_arguments(namespace)]
        harness.children["by hand"] = subprocess.Popen(command)
        names = ["limits.forward", "balance.joint_delay"]
        values = harness.client.ask(GetParameters, "gait_generator/get_parameters", names=names).values
    assert [value.double_value for value in values] == pytest.approx([forward, delay], abs=0.005)
