"""A stand-in for naoqi_driver 2.1, in front of the virtual NAOqi, with the real one's loop and queues."""

from __future__ import annotations

import heapq
import threading
import time
from collections import deque
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from geometry_msgs.msg import Twist
from naoqi_bridge_msgs.msg import JointAnglesWithSpeed
from rclpy.node import Node
from sensor_msgs.msg import Imu, JointState

from nao_gait.model.joints import HIP_YAW_PITCH, JOINT_NAMES
from nao_gait.robots.naoqi import boot_config, keys
from nao_gait.ros.base.convert import to_velocity

if TYPE_CHECKING:
    from nao_gait.virtual.naoqi import NaoqiServer

_QUEUE = 10  # messages of each subscription; one more pushes the oldest out
_JOINT_STATE_CALLS = 53  # the angles, then a velocity and a torque for each of the 26 joints
_RATES = {
    "joint_states": 50, "imu_torso": 10, "odom": 15, "sonar": 10, "diag": 1, "front_camera": 10, "bottom_camera": 10,
}  # fmt: skip
# The converters that a NAO has, as the driver is shipped.
STOCK_CONFIG = {"converters": {name: {"enabled": True, "frequency": rate} for name, rate in _RATES.items()}}


class VirtualDriver(Node):  # type: ignore[misc]
    """As robot.launch.py would start the driver. `bare` is the driver as shipped, which listens on cmd_vel.

    Spinning this node only fills its queues, as DDS does for the real one. A thread of its own empties them.
    """

    def __init__(
        self,
        server: NaoqiServer,
        bare: bool = False,
        sensors: bool = False,
        call_time: float = 0.0002,
        config: Mapping[str, Any] | None = None,
        **options: Any,
    ) -> None:
        """`call_time` is a blocking call's round trip in s, and may be changed. `config` is a boot_config.json."""
        super().__init__("naoqi_driver", **options)
        self.commands, self.call_time = 0, call_time
        self._memory, self._motion = server.memory, server.motion
        config = config or (STOCK_CONFIG if bare else boot_config.quickened(STOCK_CONFIG, joint_states=sensors))
        self._periods = {
            name: 1.0 / converter.get("frequency", _RATES[name])
            for name, converter in config["converters"].items()
            if name in _RATES and converter["enabled"]
        }
        self._angles: deque[JointAnglesWithSpeed] = deque(maxlen=_QUEUE)
        self._twists: deque[Twist] = deque(maxlen=_QUEUE)
        self.create_subscription(JointAnglesWithSpeed, "joint_angles", self._on_angles, _QUEUE)
        self.create_subscription(Twist, "cmd_vel" if bare else "~/cmd_vel", self._on_twist, _QUEUE)
        self._imu = self.create_publisher(Imu, "imu/torso", 10)
        self._joints = self.create_publisher(JointState, "joint_states" if sensors else "~/joint_states", 10)
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._loop, name="virtual driver", daemon=True)
        self._thread.start()

    def destroy_node(self) -> None:
        self._ended.set()
        self._thread.join()
        super().destroy_node()

    def _on_angles(self, message: JointAnglesWithSpeed) -> None:
        self._angles.append(message)

    def _on_twist(self, message: Twist) -> None:
        self._twists.append(message)

    def _loop(self) -> None:
        """Run the converter that is due next, sleep until its time, and take one message from each queue."""
        schedule = sorted((time.monotonic(), name) for name in self._periods)
        while not self._ended.is_set():
            if schedule:
                due, name = schedule[0]
                self._convert(name)
                self._ended.wait(due - time.monotonic())
                heapq.heapreplace(schedule, (due + self._periods[name], name))  # it never skips what it has missed
            else:
                self._ended.wait(1.0)
            if self._angles:
                message, self.commands = self._angles.popleft(), self.commands + 1
                self._motion.setAngles(list(message.joint_names), list(message.joint_angles), message.speed)
            if self._twists:
                self._motion.move(*to_velocity(self._twists.popleft()))

    def _convert(self, name: str) -> None:
        """Joint states are read even for nobody. The other converters are idle without a listener."""
        if name == "joint_states":
            angles = self._memory.getListData(keys.POSITIONS)
            self._ended.wait(_JOINT_STATE_CALLS * self.call_time)
            # NAOqi has an order of its own, and lists the right hip too.
            joints = dict(sorted([*zip(JOINT_NAMES, angles), ("RHipYawPitch", angles[HIP_YAW_PITCH])]))
            self._joints.publish(JointState(name=list(joints), position=list(joints.values())))
        elif name == "imu_torso" and self._imu.get_subscription_count():
            imu, values = Imu(), self._memory.getListData(keys.IMU)
            self._ended.wait(self.call_time)
            gyro, acceleration = imu.angular_velocity, imu.linear_acceleration
            gyro.x, gyro.y, gyro.z, acceleration.x, acceleration.y, acceleration.z = values
            self._imu.publish(imu)
