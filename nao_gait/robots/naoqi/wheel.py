"""Where libqi's wheel can be had."""

from __future__ import annotations

import os
import sys


def how_to_get_qi() -> str:
    if sys.version_info[:2] <= (3, 12):
        return 'NAOqi needs libqi: run "pip install qi", which exists for Python 3.10 to 3.12 on x86-64'
    distro, (major, minor) = os.environ.get("ROS_DISTRO", ""), sys.version_info[:2]
    python = f"Python {major}.{minor}" + (f", which ROS {distro.title()} uses here" if distro else "")
    return (
        f"NAOqi needs libqi, and pip's package qi has no wheel for {python}. So a V4 or V5 needs Python 3.10 to 3.12"
        " on x86-64: use Humble, Jazzy or Kilted on their own Ubuntu, or, in a shell with no ROS sourced,"
        " NAO_GAIT_PYTHON=python3.12 ./run nao-gait up --robot naoqi"
    )
