"""What `nao-gait drive` needs of a robot, with ROS or without."""

from __future__ import annotations

from typing import Protocol

from nao_gait.client.local_robot import LocalRobot
from nao_gait.model.joints import head_pitch_range
from nao_gait.monitors.stamina import Stamina
from nao_gait.numerics import clamp
from nao_gait.signals import STILL, Mode, Status, Velocity

_HEAD = ("HeadYaw", "HeadPitch")
_YAW = 1.5  # rad
_AWAKE = Mode.STANDING, Mode.WALKING, Mode.STOPPING, Mode.LIFTED


class Controls(Protocol):
    """None of these waits for the robot."""

    @property
    def status(self) -> Status: ...

    @property
    def stamina(self) -> Stamina: ...

    @property
    def warnings(self) -> list[str]: ...

    @property
    def refusal(self) -> str:
        """Of the latest call."""

    @property
    def head(self) -> tuple[float, float] | None:
        """Its target, while we hold it."""

    def call(self, service: str) -> None: ...

    def walk(self, velocity: Velocity) -> None:
        """Call it many times a second."""

    def look(self, yaw: float, pitch: float) -> None:
        """By so much."""

    def look_ahead(self) -> None: ...

    def push(self, x: float, y: float) -> None: ...

    def spin(self) -> None: ...

    def close(self) -> None: ...


class LocalControls:
    def __init__(self, robot: LocalRobot) -> None:
        self.refusal = ""
        self.head: tuple[float, float] | None = None
        self._robot, self._is_walking = robot, False

    @property
    def status(self) -> Status:
        return self._robot.status

    @property
    def stamina(self) -> Stamina:
        return self._robot.state.stamina

    @property
    def warnings(self) -> list[str]:
        return list(self._robot.state.warnings)

    def call(self, service: str, *arguments: object) -> None:
        self.refusal = self._robot.call(service.rpartition("/")[2], *arguments).reason

    def walk(self, velocity: Velocity) -> None:
        if velocity != STILL or self._is_walking:
            self._robot.call("request", *velocity)
        self._is_walking = velocity != STILL

    def look(self, yaw: float, pitch: float) -> None:
        start = self.head or self._robot.state.joints[:2]
        yaw = clamp(start[0] + yaw, -_YAW, _YAW)
        self.head = yaw, clamp(start[1] + pitch, *head_pitch_range(yaw))
        self.call("move_joints", dict(zip(_HEAD, self.head)), 0.2)

    def look_ahead(self) -> None:
        if self.head:
            self.head = None
            self.call("move_joints", dict.fromkeys(_HEAD, 0.0), 0.8)

    def push(self, x: float, y: float) -> None:
        self.call("push", x, y)

    def spin(self) -> None:
        self._robot.spin()
        self.head = self.head if self.status.mode in _AWAKE else None

    def close(self) -> None:
        self.walk(STILL)
        self.look_ahead()
