"""sim.launch.py, twice side by side. One has a stage that is started by hand."""

import sys
import unittest
from pathlib import Path

from ament_index_python import get_packages_with_prefixes
from launch import LaunchDescription
from launch.actions import SetLaunchConfiguration
from launch_ros.actions import Node
from launch_testing import asserts, post_shutdown_test
from launch_testing.actions import ReadyToTest
from rcl_interfaces.srv import GetParameters
from tf2_msgs.msg import TFMessage

from nao_gait import Mode
from nao_gait.ros.base.qos import LATCHED

sys.path.insert(0, str(Path(__file__).parent))  # launch_test loads a suite by its path
import common


def generate_test_description():
    robots = [
        SetLaunchConfiguration("map", "home.yaml"),  # as an including file's own arguments are, it is inherited
        common.include("sim.launch.py", namespace=common.namespace("walker"), seed="3", **{"limits.turn": "0.4"}),
        common.include(
            "sim.launch.py", namespace=common.namespace("bystander"), processes="one", build="worn", external="leg_ik"
        ),
        Node(
            package="nao_gait",
            executable="nodes",
            arguments=["leg_ik"],
            namespace=common.namespace("bystander"),
            sigterm_timeout="20",  # it waits for the robot to sit down, which takes longer than launch's 5 s
        ),
    ]
    return LaunchDescription([*robots, ReadyToTest()])


def root_of(frame, parents):
    return root_of(parents[frame], parents) if frame in parents else frame


class Running(unittest.TestCase):
    @unittest.skipUnless("robot_state_publisher" in get_packages_with_prefixes(), "no robot_state_publisher")
    def test_the_links_hang_from_odom_in_the_robots_namespace(self):
        parents, ends = {}, ("l_sole", "r_sole", "CameraTop_optical_frame", "imu_link", "base_footprint")

        def note(message):
            parents.update((link.child_frame_id, link.header.frame_id) for link in message.transforms)

        with common.user("walker") as walker:
            walker.client.node.create_subscription(TFMessage, "tf", note, 10)
            walker.client.node.create_subscription(TFMessage, "tf_static", note, LATCHED)
            assert walker.drive(30.0, until=lambda: {root_of(end, parents) for end in ends} == {"odom"}), parents

    def test_one_robot_walks_and_the_other_takes_no_notice(self):
        with common.user("walker") as walker:
            common.walk_retune_and_time_out(walker)
            (turn,) = walker.client.ask(GetParameters, "gait_generator/get_parameters", names=["limits.turn"]).values
            assert turn.double_value == 0.4
        with common.user("bystander") as bystander:
            bystander.client.wait_until(lambda: bystander.client.status.reason, "its status")
            assert (bystander.client.mode, bystander.client.status.reason) == (Mode.LIMP, "not woken yet")
            bystander.wake()


@post_shutdown_test()
class Shutdown(unittest.TestCase):
    def test_both_sit_down_and_all_nodes_exit_cleanly(self, proc_info, proc_output):
        asserts.assertExitCodes(proc_info)
        assert sum(b"limp: asked to rest" in line.text for line in proc_output) == 2
