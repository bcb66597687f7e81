"""Between the stages' signals and ROS messages."""

from __future__ import annotations

from typing import Any

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Quaternion, Twist
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from nao_gait.model.joints import JOINT_COUNT, JOINT_NAMES, JOINTS
from nao_gait.signals import Targets, Velocity

try:
    from tf_transformations import quaternion_from_euler
except (ImportError, AttributeError):  # the second with a transforms3d that is too old for the installed numpy
    from transforms3d.euler import euler2quat

    def quaternion_from_euler(roll: float, pitch: float, yaw: float) -> Any:
        w, x, y, z = euler2quat(roll, pitch, yaw)
        return x, y, z, w


_NAMES = list(JOINT_NAMES)
_STALL_TORQUES = [joint.motor.stall_torque for joint in JOINTS]


def fill_stamp(stamp: Time, nanoseconds: int) -> None:
    stamp.sec, stamp.nanosec = divmod(nanoseconds, 10**9)


def to_nanoseconds(stamp: Time) -> int:
    return int(stamp.sec * 10**9 + stamp.nanosec)


def to_velocity(twist: Twist) -> Velocity:
    return Velocity(twist.linear.x, twist.linear.y, twist.angular.z)


def fill_twist(twist: Twist, velocity: tuple[float, ...]) -> None:
    twist.linear.x, twist.linear.y, twist.angular.z = velocity


def fill_quaternion(quaternion: Quaternion, roll: float, pitch: float, yaw: float) -> None:
    quaternion.x, quaternion.y, quaternion.z, quaternion.w = map(float, quaternion_from_euler(roll, pitch, yaw))


def new_trajectory() -> JointTrajectory:
    return JointTrajectory(joint_names=_NAMES, points=[JointTrajectoryPoint()])


def fill_trajectory(trajectory: JointTrajectory, targets: Targets) -> None:
    """Stiffness limits a motor's current, so it travels as `effort`: the most torque that the joint may use."""
    point = trajectory.points[0]
    point.positions = targets.positions
    point.effort = [s * torque for s, torque in zip(targets.stiffnesses, _STALL_TORQUES)]


def to_targets(trajectory: JointTrajectory) -> Targets | None:
    """The first point, matched by joint name. None unless it has a position and an effort for all joints."""
    if not trajectory.points:
        return None
    names, point = trajectory.joint_names, trajectory.points[0]
    positions, efforts = point.positions, point.effort
    if not len(names) == len(positions) == len(efforts) >= JOINT_COUNT:
        return None
    if names != _NAMES:
        if not set(names) >= set(_NAMES):
            return None
        order = [names.index(name) for name in _NAMES]
        positions, efforts = [positions[i] for i in order], [efforts[i] for i in order]
    return Targets(tuple(positions), tuple([e / torque for e, torque in zip(efforts, _STALL_TORQUES)]))
