"""One small interface, with the simulator and the physical robots behind it."""

from __future__ import annotations

from typing import Protocol

from nao_gait.parameters import Parameters
from nao_gait.signals import JointCommand, SensorFrame


class Robot(Protocol):
    parameters: Parameters  # replaced when one changes

    @property
    def lock_step(self) -> bool:
        """Whether the robot's time stands still until `write`, as a simulator's does."""

    def read(self) -> SensorFrame | None:
        """Wait for the next frame. None if a cycle passes without one."""

    def write(self, command: JointCommand) -> None:
        """Answer the last `read`."""

    def close(self) -> None: ...


def connect(kind: str, parameters: Parameters) -> Robot:
    """The back end of this name. Each is imported on demand, as each has its own dependencies."""
    from nao_gait.robots.simulated import SimulatedRobot

    return {"sim": SimulatedRobot}[kind](parameters)
