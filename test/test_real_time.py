"""The nodes on virtual robots that do not wait for them."""

import signal
import subprocess
import sys
from contextlib import closing

import pytest

from nao_gait import Mode, Velocity
from nao_gait.nodes.graph import NODES, processes, why_no_ros
from nao_gait.parameters import files
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

pytestmark = [pytest.mark.ros, pytest.mark.realtime]
if not why_no_ros():
    from nao_gait.nodes.virtual_driver import VirtualDriver
    from nao_gait.tools.failures import failure_trial
    from nao_gait.tools.rehearsal import Rehearsal

WALK = Velocity(0.15)


def walk_and_interrupt(rehearsal, body, processes):
    rehearsal.wake()
    rehearsal.drive(3.5, WALK)
    assert rehearsal.pilot.mode is Mode.WALKING
    for process in processes:
        process.send_signal(signal.SIGINT)
    assert rehearsal.drive(20.0, WALK, until=lambda: all(process.poll() is not None for process in processes))
    assert [process.returncode for process in processes] == [0] * len(processes)
    assert (rehearsal.pilot.mode, rehearsal.pilot.status.reason) == (Mode.LIMP, "asked to rest")
    assert body.simulation.pose[0] > 0.35
    assert not body.stiffnesses.any()
    assert not body.simulation.fell


@pytest.mark.parametrize("layout", ["separate", "walker"])
def test_up_walks_over_lola_and_sits_down_on_ctrl_c(namespace, socket_path, layout):
    parameters = files.load_for("lola", None, [], {"lola.socket": socket_path})
    server, arguments = (
        LolaServer(parameters),
        ["--socket", socket_path, "--namespace", namespace, "--processes", layout],
    )
    with serving(server), closing(Rehearsal(parameters, namespace)) as rehearsal:
        up = subprocess.Popen([sys.executable, "-m", "nao_gait", "up", "--robot", "lola", *arguments])
        rehearsal.children["up"] = up
        walk_and_interrupt(rehearsal, server.body, [up])


def naoqi(**values):
    pytest.importorskip("qi", reason="libqi has wheels only for Python 3.10 to 3.12 on x86-64")
    from nao_gait.virtual.naoqi import NaoqiServer

    server = NaoqiServer(files.load("naoqi"), "tcp://127.0.0.1:0")
    return server, files.load_for("naoqi", None, [], {"naoqi.port": int(server.address.rpartition(":")[2]), **values})


@pytest.mark.parametrize("sensors", ["qi", "driver"])
def test_walks_through_the_drivers_topics_with_nodes_started_in_reverse(namespace, sensors):
    server, parameters = naoqi(**{"naoqi.commands": "driver", "naoqi.sensors": sensors})
    with serving(server), closing(Rehearsal(parameters, namespace)) as rehearsal:
        driver = rehearsal.process.add(
            VirtualDriver(server, sensors=sensors == "driver", context=rehearsal.process.context)
        )
        for names in reversed(processes("separate" if sensors == "qi" else "one", parameters)):
            rehearsal.start(*names)
        walk_and_interrupt(rehearsal, server.body, list(rehearsal.children.values()))
    assert driver.commands > 300
    assert not server.motion.moveIsActive()
    assert server.motion.getFallManagerEnabled()


def test_wake_is_refused_while_a_driver_listens_on_our_cmd_vel(namespace):
    server, parameters = naoqi()
    with serving(server), closing(Rehearsal(parameters, namespace)) as rehearsal:
        rehearsal.process.add(VirtualDriver(server, bare=True, context=rehearsal.process.context))
        rehearsal.start("walker")
        assert rehearsal.drive(20.0, until=lambda: "naoqi_driver listens on" in rehearsal.pilot.wake().reason)
        assert not server.body.stiffnesses.any()


def test_wake_is_refused_while_a_node_is_missing(namespace, socket_path):
    parameters = files.load_for("lola", None, [], {"lola.socket": socket_path})
    with serving(LolaServer(parameters)), closing(Rehearsal(parameters, namespace)) as rehearsal:
        rehearsal.start(*[name for name in NODES if name != "leg_ik"])
        assert rehearsal.drive(20.0, until=lambda: "are all nodes running" in rehearsal.pilot.wake().reason)


@pytest.mark.parametrize("victim", ["gait_generator", "robot", "link"])
def test_a_failure_in_mid_walk_leaves_the_robot_upright_and_it_does_not_walk_on(victim):
    outcome = failure_trial(files.load(), victim, seed=0)
    assert outcome == (True, True, victim != "robot", False)
