"""A program that tells whether a robot_state_publisher runs in a namespace."""

from __future__ import annotations

import os
import sys
import time

import rclpy

FOUND = 3  # the exit code; Python's own failures have 1 and 2
_DISCOVERY = 3.0  # s


def main() -> int:
    namespace = "/" + sys.argv[1].strip("/")
    rclpy.init(args=[])
    node = rclpy.create_node(f"_finding_the_links_{os.getpid()}")
    try:
        deadline = time.monotonic() + _DISCOVERY
        while time.monotonic() < deadline:
            if ("robot_state_publisher", namespace) in node.get_node_names_and_namespaces():
                return FOUND
            time.sleep(0.05)
        return 0
    finally:
        node.destroy_node()
        rclpy.try_shutdown()
