"""What a back end offers."""

from __future__ import annotations

import math
from collections.abc import Mapping
from numbers import Real
from typing import Protocol, runtime_checkable

from nao_gait.errors import UserError
from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters
from nao_gait.robots.chest_light import Light
from nao_gait.signals import JointCommand, SensorFrame

NO_SIMULATOR = "only the MuJoCo robot can be pushed or reset; Gazebo has its own tools for that"
_HARDEST_PUSH = 20.0  # N·s


def check_push(x: float, y: float) -> None:
    """Raises UserError."""
    if not (isinstance(x, Real) and isinstance(y, Real) and math.hypot(x, y) <= _HARDEST_PUSH):
        raise UserError(
            f"a push needs two numbers, of at most {_HARDEST_PUSH:g} N·s together; about 4 topple the robot"
        )


class Robot(Protocol):
    """Until a command with stiffness comes, a back end leaves the robot as it found it, stiff or not."""

    parameters: Parameters  # replaced when one changes

    @property
    def name(self) -> str:
        """Model and version, as far as they are known."""

    @property
    def lock_step(self) -> bool:
        """Whether the robot's time stands still until `write`, as a simulator's does."""

    @property
    def problem(self) -> str:
        """Why the robot must not be up, with the cure; empty if it may."""

    @property
    def true_pose(self) -> Floats:
        """A simulator's torso at the last frame: x, y, z and a quaternion x, y, z, w. Empty on a robot."""

    def read(self) -> SensorFrame | None:
        """Wait for the next frame. None if about a cycle more passes without one."""

    def write(self, command: JointCommand) -> None:
        """Answer the last `read`."""

    def close(self) -> None: ...


@runtime_checkable
class Hardware(Protocol):
    """What a back end for a physical robot may offer besides."""

    @property
    def link_figures(self) -> Mapping[str, object]:
        """About the link, for /diagnostics."""

    def show(self, light: Light) -> None:
        """On the chest LED, from the next `write` on."""


@runtime_checkable
class Lights(Protocol):
    """A back end that has the LEDs of `model.senses.LEDS`."""

    def set_led(self, name: str, colour: Floats) -> None:
        """Red, green and blue, from the next `write` on."""


@runtime_checkable
class Simulator(Protocol):
    """What only the MuJoCo robot can be asked."""

    def push(self, x: float, y: float) -> None:
        """N·s on the torso: ahead and to the left. Raises UserError."""

    def reset(self) -> None:
        """Put it back at its start."""


class Driver(Protocol):
    """naoqi_driver's topics, as the robot node lends them to the naoqi back end."""

    @property
    def listening(self) -> bool:
        """Whether a driver takes joint angles."""

    @property
    def conflict(self) -> str:
        """Why a driver's presence forbids walking; empty if it does not."""

    @property
    def undecided(self) -> bool:
        """Whether someone listens on cmd_vel who may yet turn out to be a driver."""

    @property
    def joint_positions(self) -> list[float]:
        """The newest, in our order; NaN if there are none or they are stale."""

    @property
    def imu(self) -> list[float]:
        """Gyro, then accelerometer, in NAOqi's own signs; NaN likewise."""

    def send(self, positions: list[float]) -> None: ...


@runtime_checkable
class JointDriver(Protocol):
    """A driver that also takes targets for just some joints."""

    def send_joints(self, targets: Mapping[str, float]) -> None: ...
