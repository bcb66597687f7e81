"""Sourcing ROS opens it to the network. The nodes take that for a choice only with NAO_GAIT_SUBNET=1."""

import os
import re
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


def threads_of_a_node(namespace, **variables):
    """Fast DDS names each of its threads after its job, and after the port that it listens on."""
    code = f"""
from pathlib import Path
from nao_gait import Parameters
from nao_gait.runtime.process import NodeProcess
with NodeProcess(["leg_ik"], Parameters(), ["--ros-args", "-r", "__ns:=/{namespace}"]):
    print(*(name.read_text() for name in Path("/proc/self/task").glob("*/comm")))
"""
    plain = {name: value for name, value in os.environ.items() if not name.endswith("_DEFAULT_PROFILES_FILE")}
    done = subprocess.run([sys.executable, "-c", code], env=plain | variables, capture_output=True, check=True)
    return done.stdout.decode(), done.stderr.decode()


@pytest.mark.ros
def test_a_node_neither_listens_in_shared_memory_nor_looks_types_up(namespace):
    threads, log = threads_of_a_node(namespace)
    assert re.search(r"dds\.udp\.\d", threads)
    assert not re.search(r"dds\.(shm\.\d|tls)", threads)
    assert not log


@pytest.mark.ros
def test_a_users_own_profile_is_kept(namespace, tmp_path):
    own = tmp_path / "own.xml"
    own.write_text('<profiles><participant profile_name="own"><rtps/></participant></profiles>')
    threads, _ = threads_of_a_node(namespace, FASTRTPS_DEFAULT_PROFILES_FILE=str(own))
    assert re.search(r"dds\.shm\.\d", threads)
