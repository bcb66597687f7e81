"""Publishes `odom` and its transform."""

from __future__ import annotations

import math

from builtin_interfaces.msg import Time
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from tf2_msgs.msg import TFMessage

from nao_gait.model.urdf import BASE_FRAME
from nao_gait.parameters import estimation
from nao_gait.ros.base.convert import fill_quaternion, fill_twist
from nao_gait.signals import Estimate

ODOM_FRAME = "odom"
# Rough, constant variances, for filters that refuse zeros: x, y, z, roll, pitch, yaw.
_POSE_VARIANCES = (0.05**2, 0.05**2, 0.005**2, *[math.radians(1.5) ** 2] * 2, math.radians(5.0) ** 2)
_TWIST_VARIANCES = (0.02**2, 0.02**2, 0.1**2, 0.5**2, 0.5**2, 0.05**2)


class OdometryPublisher:
    def __init__(self, node: Node) -> None:
        self._odometry_publisher = node.create_publisher(Odometry, "odom", 10)
        self._tf_publisher = node.create_publisher(TFMessage, "tf", 10)
        self._odometry = odometry = Odometry(child_frame_id=BASE_FRAME)
        odometry.header.frame_id = ODOM_FRAME
        odometry.pose.covariance[::7], odometry.twist.covariance[::7] = _POSE_VARIANCES, _TWIST_VARIANCES
        transform = TransformStamped(header=odometry.header, child_frame_id=BASE_FRAME)
        transform.transform.rotation = odometry.pose.pose.orientation
        self._tf = TFMessage(transforms=[transform])

    def publish(self, stamp: Time, estimate: Estimate, p: estimation.Odometry) -> None:
        wants_odometry = self._odometry_publisher.get_subscription_count()
        wants_tf = p.publish_tf and self._tf_publisher.get_subscription_count()
        if not (wants_odometry or wants_tf):
            return
        pose, shift = self._odometry.pose.pose, self._tf.transforms[0].transform.translation
        self._odometry.header.stamp = stamp
        pose.position.x, pose.position.y, pose.position.z = shift.x, shift.y, shift.z = estimate.odometry[:3]
        fill_quaternion(pose.orientation, estimate.tilt[0], estimate.tilt[1], estimate.odometry[3])
        if wants_odometry:
            fill_twist(self._odometry.twist.twist, estimate.velocity)
            self._odometry_publisher.publish(self._odometry)
        if wants_tf:
            self._tf_publisher.publish(self._tf)
