"""robot.launch.py against each virtual robot.

NAOqi comes once with a stand-in driver that is too slow to use, and once with naoqi_driver itself, if installed.
"""

import socket
import subprocess
import sys
import unittest
from importlib.util import find_spec
from pathlib import Path

from ament_index_python import get_packages_with_prefixes
from diagnostic_msgs.msg import DiagnosticArray
from launch import LaunchDescription
from launch_testing import asserts, parametrize, post_shutdown_test
from launch_testing.actions import ReadyToTest

from nao_gait import Mode, Velocity

sys.path.insert(0, str(Path(__file__).parent))  # launch_test loads a suite by its path
import common

DRIVER = "naoqi_driver"
NAOQIS = ["naoqi", DRIVER] if DRIVER in get_packages_with_prefixes() else ["naoqi"]


@parametrize("robot", ["lola", *NAOQIS] if find_spec("qi") else ["lola"])
def generate_test_description(robot):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = str(probe.getsockname()[1])
    namespace, path = common.namespace(robot), f"{common.FOLDER.name}/lola"
    backend, stand_in = ("naoqi", "none") if robot == DRIVER else (robot, "slow")
    # Not a part of the launch: a robot is still there while the nodes shut down.
    serve = [sys.executable, "-m", "nao_gait", "serve", backend, "--port", port, "--socket", path]
    serve += ["--driver", stand_in, "--namespace", namespace]
    server = subprocess.Popen(serve, stdout=subprocess.PIPE, text=True)
    while "A virtual NAO is at" not in (line := server.stdout.readline()):  # the driver does not wait for a robot
        assert line, "the virtual robot did not start"
    arguments = {"robot": backend, "nao_ip": "127.0.0.1", "nao_port": port, "socket": path, "namespace": namespace}
    arguments |= {"driver": "true", "commands": "driver"} if robot == DRIVER else {}
    return LaunchDescription([common.include("robot.launch.py", **arguments), ReadyToTest()]), {"server": server}


def end_autonomous_life(user):
    """It has stood the robot up since its boot. The first wake has NAOqi sit it down."""
    assert user.drive(60.0, until=lambda: user.client.mode is Mode.STIFF)
    assert any(user.drive(0.5) or user.client.wake().accepted for _ in range(20)), user.client.status.reason
    assert user.drive(5.0, until=lambda: "Autonomous Life" in user.client.status.reason)
    assert user.drive(15.0, until=lambda: user.client.mode is Mode.LIMP)


def way_of_the_targets(user):
    figures = {}

    def note(message):
        figures.update((value.key, value.value) for status in message.status for value in status.values)

    user.client.node.create_subscription(DiagnosticArray, "/diagnostics", note, 10)
    assert user.drive(5.0, Velocity(0.1), until=lambda: "joint targets go to" in figures)
    return figures["joint targets go to"]


class Running(unittest.TestCase):
    def test_it_walks(self, robot):
        with common.user(robot) as user:
            if robot in NAOQIS:
                end_autonomous_life(user)
            user.wake()
            assert not user.drive(1.0, Velocity(0.1), until=lambda: user.client.mode is Mode.LIMP)
            assert not user.drive(10.0, Velocity(0.1), until=lambda: user.client.mode is not Mode.WALKING)
            if robot in NAOQIS:
                assert way_of_the_targets(user).startswith(
                    DRIVER if robot == DRIVER else "ALMotion: naoqi_driver delays"
                )
            assert user.client.rest().accepted
            assert user.drive(10.0, until=lambda: user.client.mode is Mode.LIMP)
        with common.user(robot) as user:
            common.walk_retune_and_time_out(user)


@post_shutdown_test()
class Shutdown(unittest.TestCase):
    def test_it_sits_down_and_all_nodes_exit_cleanly(self, proc_info, proc_output, server):
        server.terminate()
        assert "stayed upright" in server.communicate(timeout=10)[0]
        asserts.assertExitCodes(proc_info)
        assert any(b"limp: asked to rest" in line.text for line in proc_output)
