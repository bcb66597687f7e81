"""naoqi_driver's topics, for the naoqi back end."""

from __future__ import annotations

import math
import posixpath
import time
from collections.abc import Mapping

from naoqi_bridge_msgs.msg import JointAnglesWithSpeed
from rclpy.node import Node
from sensor_msgs.msg import Imu, JointState

from nao_gait.model.joints import JOINT_COUNT, JOINT_NAMES

_STALE = 0.15  # s
_QUEUE = 10  # messages, as the driver has
_LOOK_INTERVAL = 0.01  # s between looks at the graph: once a cycle
_NAMELESS = "_NODE_NAME_UNKNOWN_"  # DDS can report a subscription before its node
_NO_IMU, _NO_JOINTS = [math.nan] * 6, [math.nan] * JOINT_COUNT


class DriverTopics:
    def __init__(self, node: Node, read_sensors: bool) -> None:
        self._node = node
        self._publisher = node.create_publisher(JointAnglesWithSpeed, "joint_angles", _QUEUE)
        self._message = JointAnglesWithSpeed(joint_names=list(JOINT_NAMES), speed=1.0)
        self._imu, self._joints = (-math.inf, _NO_IMU), (-math.inf, _NO_JOINTS)
        self._looked, self._conflict, self._listening = -math.inf, "", False
        self.undecided = False
        if read_sensors:
            node.create_subscription(Imu, "imu/torso", self._on_imu, 1)
            node.create_subscription(JointState, "joint_states", self._on_joints, 1)

    @property
    def listening(self) -> bool:
        self._look()
        return self._listening and self._publisher.get_subscription_count() > 0  # which notices an exit at once

    @property
    def conflict(self) -> str:
        self._look()
        return self._conflict

    @property
    def shared(self) -> bool:
        """Whether another node may be sending the driver joint targets too."""
        return bool(self._node.count_publishers(self._publisher.topic_name) > 1)

    @property
    def node_name(self) -> str:
        """The driver's, with its namespace; empty if none listens."""
        listeners = self._node.get_subscriptions_info_by_topic(self._publisher.topic_name)
        names = (posixpath.join(one.node_namespace, one.node_name) for one in listeners if "naoqi" in one.node_name)
        return next(names, "")

    @property
    def imu(self) -> list[float]:
        return self._imu[1] if time.monotonic() - self._imu[0] < _STALE else _NO_IMU

    @property
    def joint_positions(self) -> list[float]:
        return self._joints[1] if time.monotonic() - self._joints[0] < _STALE else _NO_JOINTS

    def send(self, positions: list[float]) -> None:
        self._message.header.stamp = self._node.get_clock().now().to_msg()
        self._message.joint_angles = positions
        self._publisher.publish(self._message)

    def send_joints(self, targets: Mapping[str, float]) -> None:
        message = JointAnglesWithSpeed(joint_names=list(targets), joint_angles=list(targets.values()), speed=1.0)
        self._publisher.publish(message)

    def _look(self) -> None:
        """By name, as a recorder listens on the same topics without being a driver."""
        if time.monotonic() - self._looked < _LOOK_INTERVAL:
            return
        self._looked, cmd_vel = time.monotonic(), self._node.resolve_topic_name("cmd_vel")
        on_cmd_vel = self._listeners(cmd_vel)
        self._listening = any("naoqi" in name for name in self._listeners(self._publisher.topic_name))
        self.undecided, self._conflict = _NAMELESS in on_cmd_vel, ""
        if any("naoqi" in name for name in on_cmd_vel):
            self._conflict = (
                f"naoqi_driver listens on {cmd_vel}, and would start NAOqi's own walk against ours."
                " Start it with -r /cmd_vel:=/naoqi_driver/cmd_vel, as robot.launch.py does"
            )

    def _listeners(self, topic: str) -> list[str]:
        return [listener.node_name for listener in self._node.get_subscriptions_info_by_topic(topic)]

    def _on_imu(self, imu: Imu) -> None:
        gyro, acceleration = imu.angular_velocity, imu.linear_acceleration
        self._imu = time.monotonic(), [gyro.x, gyro.y, gyro.z, acceleration.x, acceleration.y, acceleration.z]

    def _on_joints(self, state: JointState) -> None:
        by_name = dict(zip(state.name, state.position)) if len(state.name) == len(state.position) else {}
        self._joints = time.monotonic(), [by_name.get(name, math.nan) for name in JOINT_NAMES]
