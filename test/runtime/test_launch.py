"""Runs the launch_testing suites as `launch_test` does, and `ros2 launch` with bad arguments."""

import contextlib
import subprocess
import sys
from importlib.util import find_spec

import pytest

from nao_gait.errors import UserError
from nao_gait.virtual.gazebo.installation import find

from support import ROOT

pytestmark = [
    pytest.mark.launch,
    pytest.mark.realtime,
    pytest.mark.skipif(not find_spec("launch_testing"), reason="launch_testing comes only with a ROS installation"),
]


@pytest.mark.parametrize("suite", ["sim", "robot", pytest.param("gazebo", marks=pytest.mark.gazebo)])
def test_launch_suite(suite):
    command = [sys.executable, "-m", "launch_testing.launch_test", ROOT / f"test/launch_suites/{suite}.py"]
    assert subprocess.run(command, timeout=300, check=False).returncode == 0


def ros2_launch(*arguments):
    command = ["ros2", "launch", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)


@pytest.mark.parametrize("name", ["sim", "gazebo", "robot", "rviz"])
def test_a_mistyped_argument_is_refused_before_anything_starts(name):
    # The second is refused later, so no robot is looked for even if the first gets through.
    result = ros2_launch("nao_gait", f"{name}.launch.py", "param_file:=slow.yaml", "limits.forward:=9")
    assert result.returncode == 1
    assert result.stderr == "nao_gait: unknown launch argument 'param_file'; the nearest is 'params_file'\n"
    assert "process started" not in result.stdout


def test_a_users_file_of_the_same_name_keeps_its_own_arguments(tmp_path):
    (tmp_path / "sim.launch.py").write_text(
        "from launch import LaunchDescription\n"
        "from launch.actions import IncludeLaunchDescription\n"
        "def generate_launch_description():\n"
        f"    return LaunchDescription([IncludeLaunchDescription({str(ROOT / 'launch/sim.launch.py')!r})])\n"
    )
    result = ros2_launch(tmp_path / "sim.launch.py", "map:=home.yaml", "limits.forward:=9")
    assert "limits.forward: 9.0 is out of range" in result.stdout  # which is checked after the names


def test_the_gazebo_suite_does_not_pass_without_gazebo(tmp_path, monkeypatch):
    monkeypatch.setenv("NAO_GAIT_GAZEBO_ROOT", str(tmp_path))
    with contextlib.suppress(UserError):
        pytest.skip(f"a Gazebo is installed, which cannot be hidden: {find()}")
    command = [sys.executable, "-m", "launch_testing.launch_test", ROOT / "test/launch_suites/gazebo.py"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert result.returncode == 1
    assert "no Gazebo to test" in result.stderr
