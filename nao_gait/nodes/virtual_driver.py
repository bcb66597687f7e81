"""A stand-in for naoqi_driver's topics, in front of the virtual NAOqi."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from geometry_msgs.msg import Twist
from naoqi_bridge_msgs.msg import JointAnglesWithSpeed
from rclpy.node import Node
from sensor_msgs.msg import Imu, JointState

from nao_gait.model.joints import HIP_YAW_PITCH, JOINT_NAMES
from nao_gait.nodes.convert import to_velocity
from nao_gait.robots.naoqi import keys

if TYPE_CHECKING:
    from nao_gait.virtual.naoqi import NaoqiServer

_RATE = 50.0  # Hz


class VirtualDriver(Node):  # type: ignore[misc]
    """As robot.launch.py would start the driver. `bare` is the driver without remappings, listening on cmd_vel."""

    def __init__(self, server: NaoqiServer, bare: bool = False, sensors: bool = False, **options: Any) -> None:
        super().__init__("naoqi_driver", **options)
        self.commands = 0
        self._memory, self._motion = server.memory, server.motion
        self.create_subscription(JointAnglesWithSpeed, "joint_angles", self._on_angles, 10)
        self.create_subscription(Twist, "cmd_vel" if bare else "~/cmd_vel", self._on_twist, 10)
        if sensors:
            self._imu = self.create_publisher(Imu, "imu/torso", 10)
            self._joints = self.create_publisher(JointState, "joint_states", 10)
            self.create_timer(1.0 / _RATE, self._publish)

    def _on_angles(self, message: JointAnglesWithSpeed) -> None:
        self.commands += 1
        self._motion.setAngles(list(message.joint_names), list(message.joint_angles), message.speed)

    def _on_twist(self, twist: Twist) -> None:
        self._motion.move(*to_velocity(twist))

    def _publish(self) -> None:
        imu, values = Imu(), self._memory.getListData(keys.IMU + keys.POSITIONS)
        gyro, acceleration = imu.angular_velocity, imu.linear_acceleration
        gyro.x, gyro.y, gyro.z, acceleration.x, acceleration.y, acceleration.z = values[:6]
        # NAOqi has an order of its own, and lists the right hip too.
        joints = dict(sorted([*zip(JOINT_NAMES, values[6:]), ("RHipYawPitch", values[6 + HIP_YAW_PITCH])]))
        self._imu.publish(imu)
        self._joints.publish(JointState(name=list(joints), position=list(joints.values())))
