"""`Walker` on a robot, without ROS."""

from __future__ import annotations

from nao_gait.robots import Robot
from nao_gait.signals import Answer, Mode, Velocity
from nao_gait.walker import Walker


class WalkerPilot:
    def __init__(self, robot: Robot) -> None:
        self.walker, self._robot = Walker(robot.parameters), robot

    @property
    def mode(self) -> Mode:
        return self.walker.status.mode

    def wake(self) -> Answer:
        return self.walker.wake()

    def rest(self) -> Answer:
        return self.walker.rest()

    def cycle(self, request: Velocity) -> None:
        frame, problem = self._robot.read(), self._robot.problem
        if frame or problem or not self._robot.lock_step:  # else a simulator is paused, and no time passes
            self._robot.write(self.walker.step(frame, request, problem))
