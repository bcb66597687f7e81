"""What the launch_testing suites share."""

import os
import tempfile
from contextlib import closing
from pathlib import Path

from ament_index_python import get_package_share_path
from launch.actions import GroupAction, IncludeLaunchDescription
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter

from nao_gait import Mode, Parameters, Velocity
from nao_gait.benchmarks.harness import NodeHarness

FOLDER = tempfile.TemporaryDirectory()
PARAMS_FILE = Path(FOLDER.name) / "slow.yaml"
PARAMS_FILE.write_text("limits.forward: 0.1\nposture.strategy: both\n")


def namespace(name):
    return f"{name}_{os.getpid()}"


def include(name, **arguments):
    """In a group, so that one inclusion's arguments do not leak into the next."""
    path = str(get_package_share_path("nao_gait") / "launch" / name)
    arguments = {"params_file": str(PARAMS_FILE), **arguments}
    return GroupAction([IncludeLaunchDescription(path, launch_arguments=arguments.items())])


def user(name):
    return closing(NodeHarness(Parameters(), namespace(name)))


def walk_retune_and_time_out(harness, patience=1.0):
    """It leaves the robot standing, so that the shutdown has to sit it down."""
    client, fast = harness.client, Velocity(x=1.0)
    odometry = []
    client.node.create_subscription(Odometry, "odom", odometry.append, 1)
    harness.wake()
    client.wait_until(lambda: odometry, "odometry")
    goal_x = odometry[-1].pose.pose.position.x + 0.2
    speeds = []  # the walk slows itself a little in a rough step, so a single one may lie below the limit

    def is_there():
        speeds.append(client.status.applied.linear.x)
        return odometry[-1].pose.pose.position.x > goal_x

    assert harness.drive(20.0 * patience, fast, until=is_there), client.status.reason
    assert abs(max(speeds) - 0.1) < 1e-9, "the parameter file's limit holds"

    change = [Parameter("limits.forward", value=0.15).to_parameter_msg()]
    assert client.ask(SetParameters, "gait_generator/set_parameters", parameters=change).results[0].successful
    assert harness.drive(10.0 * patience, fast, until=lambda: client.status.applied.linear.x > 0.149)

    client.wait_until(lambda: client.mode is Mode.STANDING, "the request to expire")
    assert "expired" in client.status.reason
