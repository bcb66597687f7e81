"""Runs the launch_testing suites as `launch_test` does."""

import subprocess
import sys
from importlib.util import find_spec

import pytest

from support import ROOT

pytestmark = [
    pytest.mark.launch,
    pytest.mark.realtime,
    pytest.mark.skipif(not find_spec("launch_testing"), reason="launch_testing comes only with a ROS installation"),
]


@pytest.mark.parametrize("suite", ["sim", "robot", "gazebo"])
def test_launch_suite(suite):
    command = [sys.executable, "-m", "launch_testing.launch_test", ROOT / f"test/launch_suites/{suite}.py"]
    assert subprocess.run(command, timeout=300, check=False).returncode == 0
