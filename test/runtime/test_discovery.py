"""Sourcing ROS opens it to the network. The nodes take that for a choice only with NAO_GAIT_SUBNET=1."""

import os
import subprocess
import sys

import pytest

from nao_gait.ros.base.graph import discovery_advice, discovery_environment, is_open_to_network

HUMBLE = {"ROS_DISTRO": "humble", "ROS_LOCALHOST_ONLY": "0"}


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        (HUMBLE, "1"),
        (HUMBLE | {"ROS_LOCALHOST_ONLY": "true"}, "1"),  # which ROS would read as 0
        (HUMBLE | {"NAO_GAIT_SUBNET": "0"}, "1"),
        (HUMBLE | {"NAO_GAIT_SUBNET": "1"}, "0"),
        (HUMBLE | {"NAO_GAIT_SUBNET": "1", "ROS_LOCALHOST_ONLY": "1"}, "1"),
        ({"ROS_DISTRO": "humble", "NAO_GAIT_SUBNET": "1"}, "1"),
    ],
)
def test_humble_is_open_only_if_the_user_has_chosen(monkeypatch, variables, expected):
    monkeypatch.setattr(os, "environ", variables)
    assert discovery_environment() == {"ROS_LOCALHOST_ONLY": expected}
    assert is_open_to_network() == (expected == "0")
    assert ("export ROS_LOCALHOST_ONLY=1" in discovery_advice()) == (expected == "1")


@pytest.mark.ros
def test_every_node_and_command_has_that_value_when_ros_starts(namespace):
    """They all start ROS through NodeProcess. This ROS is kept on loopback by the tests' own discovery range."""
    code = f"""
import os, rclpy
from nao_gait import Parameters
from nao_gait.runtime.process import NodeProcess
init = rclpy.init
rclpy.init = lambda **given: (print(os.environ["ROS_LOCALHOST_ONLY"]), init(**given))
NodeProcess([], Parameters(), ["--ros-args", "-r", "__ns:=/{namespace}"]).close()
"""
    done = subprocess.run([sys.executable, "-c", code], env=os.environ | HUMBLE, capture_output=True, check=True)
    assert done.stdout == b"1\n"
