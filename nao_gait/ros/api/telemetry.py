"""The robot's sensors as standard messages, for the rest of ROS."""

from __future__ import annotations

from builtin_interfaces.msg import Time
from geometry_msgs.msg import PoseStamped
from rclpy.node import Node
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import String

from nao_gait.model.joints import JOINT_NAMES
from nao_gait.model.urdf import IMU_FRAME, urdf
from nao_gait.robots import Robot
from nao_gait.ros.base.qos import LATCHED
from nao_gait.signals import Readings


class Telemetry:
    def __init__(self, node: Node, clock: bool, joint_states: bool) -> None:
        self._joints, self._imu, self._clock = JointState(name=list(JOINT_NAMES)), Imu(), Clock()
        self._imu.header.frame_id = IMU_FRAME
        self._imu.orientation_covariance[0] = -1.0  # raw values only; the attitude is in `odom`
        self._joint_publisher = node.create_publisher(JointState, "joint_states", 10) if joint_states else None
        self._imu_publisher = node.create_publisher(Imu, "imu", 10)
        self._clock_publisher = node.create_publisher(Clock, "clock", 10) if clock else None
        self._truth = PoseStamped()
        self._truth.header.frame_id = "world"
        self._truth_publisher = node.create_publisher(PoseStamped, "true_pose", 10) if clock else None
        node.create_publisher(String, "robot_description", LATCHED).publish(String(data=urdf()))

    def publish(self, stamp: Time, readings: Readings) -> None:
        """Only to listeners, as making the messages takes longer than the guard does."""
        self._joints.header.stamp = self._imu.header.stamp = self._clock.clock = stamp
        if self._clock_publisher:
            self._clock_publisher.publish(self._clock)
        if self._joint_publisher and self._joint_publisher.get_subscription_count():
            self._joints.position = readings.joint_positions
            self._joint_publisher.publish(self._joints)
        if self._imu_publisher.get_subscription_count():
            gyro, acceleration = self._imu.angular_velocity, self._imu.linear_acceleration
            gyro.x, gyro.y, gyro.z = readings.gyro
            acceleration.x, acceleration.y, acceleration.z = readings.acceleration
            self._imu_publisher.publish(self._imu)

    def publish_truth(self, stamp: Time, robot: Robot) -> None:
        if self._truth_publisher and self._truth_publisher.get_subscription_count() and (pose := robot.true_pose):
            place, turn = self._truth.pose.position, self._truth.pose.orientation
            self._truth.header.stamp = stamp
            place.x, place.y, place.z, turn.x, turn.y, turn.z, turn.w = pose
            self._truth_publisher.publish(self._truth)
