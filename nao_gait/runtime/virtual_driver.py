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
from rcl_interfaces.srv import GetParameterTypes
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node
from rclpy.task import Future
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import Header

from nao_gait.errors import UserError
from nao_gait.robots.naoqi import boot_config, keys
from nao_gait.ros.base.convert import to_velocity
from nao_gait.virtual.naoqi_devices import BODY_NAMES

if TYPE_CHECKING:
    from nao_gait.virtual.naoqi import NaoqiServer

_QUEUE = 10  # messages of each subscription; one more pushes the oldest out
_JOINT_STATE_CALLS = 53  # the angles, then a velocity and a torque for each of the 26 joints
_RATES = {
    "joint_states": 50, "imu_torso": 10, "odom": 15, "sonar": 10, "diag": 1, "front_camera": 10, "bottom_camera": 10,
    "info": 1,
}  # fmt: skip
# The converters that a NAO has, as the driver is shipped, but without those that keep it from starting.
STOCK_CONFIG = {
    "converters": {name: {"enabled": True, "frequency": rate} for name, rate in _RATES.items()}
    | {name: {"enabled": False} for name in boot_config.EVENT_CONVERTERS}
}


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
        config = config or (STOCK_CONFIG if bare else boot_config.quickened(STOCK_CONFIG, joint_states=sensors))
        _subscribe_to_touches(server, config["converters"])
        super().__init__("naoqi_driver", start_parameter_services=False, **options)
        self.commands, self.call_time = 0, call_time
        self._memory, self._motion = server.memory, server.motion
        self._periods = {
            name: 1.0 / converter.get("frequency", _RATES[name])
            for name, converter in config["converters"].items()
            if name in _RATES and converter["enabled"]
        }
        self._angles: deque[JointAnglesWithSpeed] = deque(maxlen=_QUEUE)
        self._twists: deque[Twist] = deque(maxlen=_QUEUE)
        self._requests: deque[Future] = deque()
        group = ReentrantCallbackGroup()
        self.create_service(GetParameterTypes, "~/get_parameter_types", self._on_request, callback_group=group)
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

    async def _on_request(self, request: Any, response: Any) -> Any:
        """The real one's services wait for its loop too."""
        self._requests.append(turn := Future(executor=self.executor))
        await turn
        return response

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
                move = self._motion.changeAngles if message.relative else self._motion.setAngles
                move(list(message.joint_names), list(message.joint_angles), message.speed)
            if self._twists:
                self._motion.move(*to_velocity(self._twists.popleft()))
            if self._requests:
                self._requests.popleft().set_result(None)
                self.executor.wake()

    def _convert(self, name: str) -> None:
        """Joint states and info are read even for nobody. The other converters are idle without a listener."""
        if name == "joint_states":
            angles = self._motion.getAngles("Body", True)
            self._ended.wait(_JOINT_STATE_CALLS * self.call_time)
            self._joints.publish(JointState(header=self._header(), name=BODY_NAMES, position=angles))
        elif name == "info" or (name == "diag" and self.count_subscribers("/diagnostics")):
            self._ended.wait(self.call_time)
        elif name == "imu_torso" and self._imu.get_subscription_count():
            imu, values = Imu(header=self._header()), self._memory.getListData(keys.IMU)
            self._ended.wait(self.call_time)
            gyro, acceleration = imu.angular_velocity, imu.linear_acceleration
            gyro.x, gyro.y, gyro.z, acceleration.x, acceleration.y, acceleration.z = values
            self._imu.publish(imu)

    def _header(self) -> Header:
        return Header(stamp=self.get_clock().now().to_msg())


def _subscribe_to_touches(server: NaoqiServer, converters: Mapping[str, Any]) -> None:
    """A converter that the configuration leaves out is on."""
    for name in ("bumper", "touch_hand", "touch_head"):
        if converters.get(name, {}).get("enabled", True):
            try:
                server.memory.subscriber(name)
            except RuntimeError as error:
                raise UserError(f"naoqi_driver aborts in its {name} converter: {error}") from None
