"""gazebo.launch.py, twice side by side and without a window.

launch_test reports skipped tests as a success, so without Gazebo these fail, unless it gets `without_gazebo:=skip`.
"""

import sys
import unittest
from pathlib import Path

from launch import LaunchDescription
from launch.actions import LogInfo
from launch_testing import asserts, markers, post_shutdown_test
from launch_testing.actions import ReadyToTest

from nao_gait import Mode
from nao_gait.errors import UserError
from nao_gait.virtual.gazebo.installation import find

sys.path.insert(0, str(Path(__file__).parent))  # launch_test loads a suite by its path
import common

try:
    gazebo = find()
except UserError as error:
    ABSENT = f"no Gazebo to test: {error}"
else:
    ABSENT = ""
    gazebo.plugin()  # built before the clock runs; a failure to build is no reason to skip


@markers.keep_alive
def generate_test_description():
    if ABSENT:
        return LaunchDescription([LogInfo(msg=ABSENT), ReadyToTest()])
    robots = [
        common.include("gazebo.launch.py", namespace=common.namespace("walker"), gui="false"),
        common.include("gazebo.launch.py", namespace=common.namespace("other"), gui="false", processes="walker"),
    ]
    return LaunchDescription([*robots, ReadyToTest()])


def need_gazebo(test, test_args):
    if ABSENT:
        (test.skipTest if test_args.get("without_gazebo") == "skip" else test.fail)(ABSENT)


class Running(unittest.TestCase):
    def test_one_robot_walks_and_the_other_takes_no_notice(self, test_args):
        need_gazebo(self, test_args)
        with common.user("walker") as walker:
            common.walk_retune_and_time_out(walker, patience=4.0)
        with common.user("other") as other:
            other.client.wait_until(lambda: other.client.status.reason, "its status")
            assert other.client.mode is Mode.LIMP
            other.wake()


@post_shutdown_test()
class Shutdown(unittest.TestCase):
    def test_both_sit_down_and_all_processes_exit_cleanly(self, proc_info, proc_output, test_args):
        need_gazebo(self, test_args)
        asserts.assertExitCodes(proc_info)
        assert sum(b"limp: asked to rest" in line.text for line in proc_output) == 2
