"""`Walker` on a robot, without ROS."""

from __future__ import annotations

import time

from nao_gait.recording.recorder import Recorder
from nao_gait.robots import Robot
from nao_gait.signals import Answer, Mode, Velocity
from nao_gait.walker import Walker


class WalkerClient:
    def __init__(self, robot: Robot) -> None:
        self.walker, self._robot = Walker(robot.parameters), robot
        self.recorder = Recorder(self.walker.supervisor)

    @property
    def mode(self) -> Mode:
        return self.walker.status.mode

    @property
    def reason(self) -> str:
        return self.walker.status.reason

    def wake(self) -> Answer:
        return self.walker.wake()

    def get_up(self) -> Answer:
        return self.walker.get_up()

    def rest(self) -> Answer:
        return self.walker.rest()

    def play(self, gesture: str) -> Answer:
        return self.walker.play(gesture)

    def cycle(self, request: Velocity) -> None:
        frame, problem = self._robot.read(), self._robot.problem
        if frame or problem or not self._robot.lock_step:  # else a simulator is paused, and no time passes
            start, command = time.perf_counter(), self.walker.step(frame, request, problem)
            latency = time.perf_counter() - start
            self._robot.write(command)
            if frame and self.walker.readings:
                self.recorder.note_warnings(self.walker.guard.warnings)
                self.recorder.add(round(frame.time * 1e9), latency)

    def close(self) -> None:
        self.recorder.close()
