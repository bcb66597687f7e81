"""The error of a user who has no libqi."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("version", "advice"),
    [((3, 12, 3), "pip install qi"), ((3, 14, 0), "no wheel for Python 3.14, which ROS Lyrical uses")],
)
def test_pip_is_recommended_only_where_it_has_a_wheel(monkeypatch, version, advice):
    monkeypatch.setenv("ROS_DISTRO", "lyrical")
    code = f"""
import sys, nao_gait.robots.naoqi.wheel, nao_gait.robots.naoqi.keys
sys.modules["qi"], sys.version_info = None, {version}
import nao_gait.robots.naoqi.session
"""
    error = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False).stderr
    assert "UserError: NAOqi needs libqi" in error
    assert advice in error
    assert ("pip install" in error) == (version < (3, 13))
