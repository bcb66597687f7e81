"""Which rclpy is installed, and the environment that a ROS process of ours starts with."""

from __future__ import annotations

import os
import re

from ament_index_python import PackageNotFoundError, get_package_share_path

from nao_gait.resources import folder
from nao_gait.ros.base.graph import discovery_environment

_OLD_PROFILE, _PROFILE = "FASTRTPS_DEFAULT_PROFILES_FILE", "FASTDDS_DEFAULT_PROFILES_FILE"
_KILTED = (9,)  # rclpy's version; that release brought Fast DDS 3, which warns of the old variable


def rclpy_version() -> tuple[int, ...]:
    try:
        manifest = (get_package_share_path("rclpy") / "package.xml").read_text(encoding="utf-8")
    except (PackageNotFoundError, OSError):
        return ()
    match = re.search(r"<version>\s*(\d+)\.(\d+)\.(\d+)", manifest)
    return tuple(map(int, match.groups())) if match else ()


def ros_environment() -> dict[str, str]:
    """Fast DDS gets our profile, unless the user has one."""
    if os.environ.get(_OLD_PROFILE) or os.environ.get(_PROFILE):
        return discovery_environment()
    variable = _PROFILE if rclpy_version() >= _KILTED else _OLD_PROFILE
    return discovery_environment() | {variable: str(folder("config") / "fastdds.xml")}
