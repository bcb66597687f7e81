"""robot.launch.py against each virtual robot. NAOqi comes with a driver that is too slow to use."""

import socket
import subprocess
import sys
import unittest
from importlib.util import find_spec
from pathlib import Path

from launch import LaunchDescription
from launch_testing import asserts, parametrize, post_shutdown_test
from launch_testing.actions import ReadyToTest

from nao_gait import Mode, Velocity

sys.path.insert(0, str(Path(__file__).parent))  # launch_test loads a suite by its path
import common


@parametrize("robot", ["lola", "naoqi"] if find_spec("qi") else ["lola"])
def generate_test_description(robot):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = str(probe.getsockname()[1])
    namespace, path = common.namespace(robot), f"{common.FOLDER.name}/lola"
    # Not a part of the launch: a robot is still there while the nodes shut down.
    serve = [sys.executable, "-m", "nao_gait", "serve", robot, "--port", port, "--socket", path]
    server = subprocess.Popen([*serve, "--driver", "slow", "--namespace", namespace], stdout=subprocess.PIPE, text=True)
    arguments = {"robot": robot, "nao_ip": "127.0.0.1", "nao_port": port, "socket": path, "namespace": namespace}
    return LaunchDescription([common.include("robot.launch.py", **arguments), ReadyToTest()]), {"server": server}


class Running(unittest.TestCase):
    def test_it_walks(self, robot):
        with common.user(robot) as user:
            user.wake()
            assert not user.drive(1.0, Velocity(0.1), until=lambda: user.client.mode is Mode.LIMP)
            assert not user.drive(10.0, Velocity(0.1), until=lambda: user.client.mode is not Mode.WALKING)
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
