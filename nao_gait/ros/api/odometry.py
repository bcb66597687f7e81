"""Publishes `odom`, and the transforms from odom to base_link and from there to base_footprint."""

from __future__ import annotations

import math

import numpy as np
from builtin_interfaces.msg import Time
from geometry_msgs.msg import PoseWithCovarianceStamped, TransformStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from tf2_msgs.msg import TFMessage

from nao_gait.estimation.estimator import StateEstimator
from nao_gait.estimation.footprint import footprint_in_torso
from nao_gait.estimation.odometry_error import Errors, PoseCovariance, measured_errors
from nao_gait.model.urdf import BASE_FRAME, FOOTPRINT_FRAME
from nao_gait.numerics import all_finite
from nao_gait.parameters import estimation
from nao_gait.parameters.robot import Robot
from nao_gait.planar import Pose
from nao_gait.ros.base.convert import fill_quaternion, fill_twist
from nao_gait.signals import Estimate, Readings

ODOM_FRAME, SET_POSE = "odom", "set_pose"
_PLANAR = [6 * row + column for row in (0, 1, 5) for column in (0, 1, 5)]  # x, y and yaw in a flat 6 × 6 matrix
_UPRIGHT = slice(14, 29, 7)  # the variances of z, roll and pitch


class OdometryPublisher:
    def __init__(self, node: Node, cycle: float = Robot.cycle) -> None:
        self._odometry_publisher = node.create_publisher(Odometry, "odom", 10)
        self._tf_publisher = node.create_publisher(TFMessage, "tf", 10)
        self._cycle, self._has_yaw_gyro, self._covariance = cycle, False, PoseCovariance()
        self._odometry = odometry = Odometry(child_frame_id=BASE_FRAME)
        odometry.header.frame_id = ODOM_FRAME
        self._base = TransformStamped(header=odometry.header, child_frame_id=BASE_FRAME)
        self._base.transform.rotation = odometry.pose.pose.orientation
        self._footprint = TransformStamped(child_frame_id=FOOTPRINT_FRAME)
        self._footprint.header.frame_id = BASE_FRAME
        self._tf = TFMessage()
        self._estimator: StateEstimator | None = None  # while a new pose waits for it

    def take_poses(self, node: Node, estimator: StateEstimator) -> None:
        """From the topic `set_pose`."""

        def on_pose(message: PoseWithCovarianceStamped) -> None:
            place, q = message.pose.pose.position, message.pose.pose.orientation
            pose = Pose(place.x, place.y, math.atan2(2.0 * (q.w * q.z + q.x * q.y), q.w**2 + q.x**2 - q.y**2 - q.z**2))
            if all_finite(pose) and message.header.frame_id in ("", ODOM_FRAME):
                estimator.new_pose, self._estimator = pose, estimator
            else:
                node.get_logger().warning(f"refused {SET_POSE}: it needs finite numbers, in the frame {ODOM_FRAME}")

        node.create_subscription(PoseWithCovarianceStamped, SET_POSE, on_pose, 1)

    def publish(
        self, stamp: Time, estimate: Estimate, p: estimation.Odometry, readings: Readings | None = None
    ) -> None:
        """For every cycle, as the error grows whether anyone listens or not. base_footprint needs `readings`."""
        self._has_yaw_gyro |= readings is None or readings.gyro[2] != 0.0  # a V4 reads exactly zero
        errors = measured_errors(self._cycle, self._has_yaw_gyro and p.use_yaw_gyro, p.gyro_scale_error)
        if self._estimator and not self._estimator.new_pose:  # it has been taken, so the error starts afresh
            self._estimator, self._covariance = None, PoseCovariance()
        if self._covariance.update(estimate, errors.drift):
            self._fill_covariances(errors, p.error_factor)
        wants_odometry = self._odometry_publisher.get_subscription_count()
        wants_tf = self._tf_publisher.get_subscription_count()
        if not (wants_odometry or wants_tf):
            return
        pose, shift = self._odometry.pose.pose, self._base.transform.translation
        self._odometry.header.stamp = self._footprint.header.stamp = stamp
        pose.position.x, pose.position.y, pose.position.z = shift.x, shift.y, shift.z = estimate.odometry[:3]
        fill_quaternion(pose.orientation, estimate.tilt.roll, estimate.tilt.pitch, estimate.odometry.heading)
        if wants_odometry:
            fill_twist(self._odometry.twist.twist, estimate.velocity)
            self._odometry_publisher.publish(self._odometry)
        if wants_tf:
            transforms = [self._base] if p.publish_tf else []
            if readings and p.publish_footprint:
                self._fill_footprint(readings, estimate)
                transforms.append(self._footprint)
            if transforms:
                self._tf.transforms = transforms
                self._tf_publisher.publish(self._tf)

    def _fill_covariances(self, errors: Errors, factor: float) -> None:
        pose, twist, scale = self._odometry.pose.covariance, self._odometry.twist.covariance, factor * factor
        pose[_PLANAR] = scale * self._covariance.matrix.ravel()
        pose[_UPRIGHT] = scale * np.square(errors.pose)
        twist[::7] = scale * np.square(errors.stepping_twist if self._covariance.stepping else errors.standing_twist)

    def _fill_footprint(self, readings: Readings, estimate: Estimate) -> None:
        shift, turn = self._footprint.transform.translation, self._footprint.transform.rotation
        shift.x, shift.y, shift.z = footprint_in_torso(readings.joint_positions, estimate.tilt)
        fill_quaternion(turn, estimate.tilt.roll, estimate.tilt.pitch, 0.0)
        turn.x, turn.y, turn.z = -turn.x, -turn.y, -turn.z  # the inverse, which undoes the torso's tilt
