"""The legs and the head of a running robot, for someone who steers by hand."""

from __future__ import annotations

import rclpy.duration
from builtin_interfaces.msg import Duration
from geometry_msgs.msg import Twist, TwistStamped
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from nao_gait.model.joints import head_pitch_range
from nao_gait.numerics import clamp
from nao_gait.ros.base.convert import fill_twist
from nao_gait.runtime.remote_robot import DELIVERY, RemoteRobot
from nao_gait.signals import STILL, Velocity

_PROMISE = 0.5  # s after this process is killed, whatever supervisor.command_timeout is
_HEAD = ["HeadYaw", "HeadPitch"]
_YAW = (-1.5, 1.5)  # rad
_HEAD_TIME = Duration(nanosec=200_000_000)
_RETURN_TIME, _DELIVERY = Duration(nanosec=800_000_000), rclpy.duration.Duration(seconds=0.5)
_AWAKE = ("standing", "walking", "stopping", "lifted")


class Legs:
    """While they are not asked to walk they send nothing, which leaves the robot to other senders."""

    def __init__(self, robot: RemoteRobot) -> None:
        self._robot, self._walking = robot, False
        robot.wait_until(self._wanted_type, "the robot to listen on cmd_vel")
        self._stamped = self._wanted_type().endswith("Stamped")
        self._publisher = robot.node.create_publisher(
            TwistStamped if self._stamped else Twist, robot.name("cmd_vel"), 1
        )
        robot.wait_until(self._publisher.get_subscription_count, "the robot to listen on cmd_vel")
        robot.prepare_to_steer()

    def walk(self, velocity: Velocity) -> None:
        """Call it many times a second."""
        if velocity == STILL and not self._walking:
            return
        self._walking, stamped = velocity != STILL, TwistStamped()
        self._robot.promise(_PROMISE if self._walking else 0.0)
        fill_twist(stamped.twist, velocity)
        stamped.header.stamp = self._robot.node.get_clock().now().to_msg()
        self._publisher.publish(stamped if self._stamped else stamped.twist)

    def close(self) -> None:
        self.walk(STILL)
        self._publisher.wait_for_all_acked(DELIVERY)

    def _wanted_type(self) -> str:
        """That of the node which tells the status; a recorder may listen for the other."""
        node, name = self._robot.node, self._robot.name
        tellers = {(p.node_namespace, p.node_name) for p in node.get_publishers_info_by_topic(name("status"))}
        listeners = node.get_subscriptions_info_by_topic(name("cmd_vel"))
        return next((str(s.topic_type) for s in listeners if (s.node_namespace, s.node_name) in tellers), "")


class Head:
    def __init__(self, robot: RemoteRobot) -> None:
        self.target: tuple[float, float] | None = None  # yaw and pitch, while we hold the head
        self._robot, self._joint_states = robot, b""
        self._publisher = robot.node.create_publisher(JointTrajectory, robot.name("upper_body/joint_trajectory"), 1)
        robot.node.create_subscription(JointState, robot.name("joint_states"), self._on_joint_states, 1, raw=True)

    def turn(self, yaw: float, pitch: float) -> None:
        """By so much, from its last target or else from where it is."""
        start = self.target or self._measured()
        yaw = clamp(start[0] + yaw, *_YAW)
        self.target = yaw, clamp(start[1] + pitch, *head_pitch_range(yaw))
        self._send(self.target, _HEAD_TIME)

    def forget(self) -> None:
        """If the robot has taken its head back."""
        if self._robot.status.mode not in _AWAKE:
            self.target = None

    def look_ahead(self) -> None:
        """Not by the service `upper_body/release`, which would also take the arms from whoever holds those."""
        if self.target:
            self.target = None
            self._send((0.0, 0.0), _RETURN_TIME)
            self._publisher.wait_for_all_acked(_DELIVERY)  # this process may be about to end

    def _send(self, angles: tuple[float, float], duration: Duration) -> None:
        point = JointTrajectoryPoint(positions=list(angles), time_from_start=duration)
        self._publisher.publish(JointTrajectory(joint_names=_HEAD, points=[point]))

    def _measured(self) -> tuple[float, float]:
        state = deserialize_message(self._joint_states, JointState) if self._joint_states else JointState()
        angles = dict(zip(state.name, state.position))
        return angles.get(_HEAD[0], 0.0), angles.get(_HEAD[1], 0.0)

    def _on_joint_states(self, data: bytes) -> None:
        self._joint_states = data
