"""Prints config/nav2_humble.yaml, which is config/nav2.yaml as Humble needs it.

Humble's launch files pass `map` and `use_sim_time` on only by rewriting values that the file already has. On later
releases those values would override the launch arguments, so one file cannot serve both.
"""

from __future__ import annotations

from typing import Any

import yaml

from nao_gait.parameters.files import CONFIG

_HEADER = """\
# Nav2 on Humble for a NAO. Generated from nav2.yaml, which has the comments, by
# python -m nao_gait.parameters.nav2_humble > config/nav2_humble.yaml
"""
_NOT_STARTED = ("route_server", "collision_monitor", "docking_server", "following_server")
_UNKNOWN = ("enable_stamped_cmd_vel", "progress_checker_plugins")
_ALSO_STARTED: dict[str, dict[str, Any]] = {
    "map_server": {"yaml_filename": ""},
    "waypoint_follower": {},
    "bt_navigator_navigate_to_pose_rclcpp_node": {},
    "bt_navigator_navigate_through_poses_rclcpp_node": {},
}


def text() -> str:
    nodes = yaml.safe_load((CONFIG / "nav2.yaml").read_text(encoding="utf-8"))
    nodes = {name: tree for name, tree in nodes.items() if name not in _NOT_STARTED}
    nodes |= {name: {"ros__parameters": dict(values)} for name, values in _ALSO_STARTED.items()}
    for name, tree in nodes.items():
        node = tree.get(name, tree)  # a costmap is in a namespace of its own name
        known = {key: value for key, value in node["ros__parameters"].items() if key not in _UNKNOWN}
        node["ros__parameters"] = {"use_sim_time": False, **known}
    return _HEADER + yaml.safe_dump(nodes, sort_keys=False)


if __name__ == "__main__":
    print(text(), end="")
