"""NAOqi's own waking, walking and resting. Our walk stands in for them, so only their interface is NAOqi's."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from nao_gait.behaviour.upper_body.trajectory import Point
from nao_gait.parameters import files
from nao_gait.signals import Mode
from nao_gait.virtual import naoqi_services
from nao_gait.virtual.body import Body
from nao_gait.walker import Walker

_T = TypeVar("_T")
_LIMITS = {"limits.forward": 0.1, "limits.backward": 0.08, "limits.sideways": 0.07, "limits.turn": 0.6}  # about NAOqi's
_UP = Mode.STANDING, Mode.WALKING, Mode.STOPPING
_LOW = {Mode.CROUCHING: "Crouching", Mode.SITTING: "Sitting"}


class ALMotion(naoqi_services.ALMotion):
    """From `wakeUp` until `rest`, it has all joints. As on a robot, most of these calls return when the motion ends."""

    def __init__(self, consent: bool) -> None:
        super().__init__(consent)
        self._walker: Walker | None = None
        self._cycle = threading.Condition()
        self._frames, self._is_ending, self._lies, self._drives = 0, False, False, False

    def wakeUp(self) -> None:
        self._rise(Walker.wake)

    def robotIsWakeUp(self) -> bool:
        return bool(self._held.any() or (self._walker and self._walker.status.mode in (*_UP, *_LOW)))

    def rest(self) -> None:
        if not self._walker and self._held.any():  # Autonomous Life has stood it up
            self.wakeUp()
        self._carry_out(Walker.rest, Mode.LIMP, Mode.FALLEN)

    def moveTo(self, x: float, y: float, yaw: float) -> bool:
        if not (goal := self._ask(lambda walker: walker.walk_to(x, y, yaw))):
            return False
        self._until(lambda: goal.done)
        return goal.ending == "arrived"

    def move(self, x: float, y: float, yaw: float) -> None:
        super().move(x, y, yaw)
        self._ask(lambda walker: walker.supervisor.walk(x, y, yaw, math.inf))

    def stopMove(self) -> None:
        super().stopMove()
        if self._walker:
            self._carry_out(Walker.stop, Mode.STANDING, Mode.LIMP, Mode.FALLEN)

    def getRobotPosition(self, use_sensors: bool) -> list[float]:
        x, y, _, heading = self._walker.estimate.odometry if self._walker and self._walker.estimate else (0.0,) * 4
        return [x, y, heading]

    def angleInterpolation(self, names: list[str], angles: list[Any], times: list[Any], absolute: bool) -> None:
        """One key for each joint, or a list of them. Here all joints share their times."""
        if isinstance(times[0], list):
            points = [Point(time, pose) for time, pose in zip(times[0], zip(*angles))]
        else:
            points = [Point(max(times), tuple(angles), (0.0,) * len(names))]
        if motion := self._ask(lambda walker: walker.supervisor.upper_body.follow(names, points)):
            self._until(lambda: motion.done)

    def killTasksUsingResources(self, names: list[str]) -> None:
        self._ask(lambda walker: walker.supervisor.upper_body.halt(names))

    def _rise(self, how: Callable[[Walker], object]) -> bool:
        with self._cycle:
            self._walker = self._walker or Walker(files.load(overrides={"robot.cycle": 0.01, **_LIMITS}))
            self._held[:] = 0.0
            settled = self._frames + 30
        self._until(lambda: self._frames > settled)
        self._carry_out(how, *_UP, *_LOW, Mode.LIMP, Mode.FALLEN)
        return self.robotIsWakeUp()

    def _ask(self, question: Callable[[Walker], _T]) -> _T | None:
        with self._cycle:
            return question(self._walker) if self._walker else None

    def _carry_out(self, order: Callable[[Walker], object], *ends: Mode) -> None:
        self._ask(order)
        self._until(lambda: not self._walker or (self._walker.status.mode in ends and not self._walker.is_performing))

    def _until(self, done: Callable[[], bool]) -> None:
        with self._cycle:
            self._cycle.wait_for(lambda: self._is_ending or done())

    def _end_calls(self) -> None:
        with self._cycle:
            self._is_ending = True
            self._cycle.notify_all()

    def _move(self, body: Body) -> None:
        with self._cycle:
            self._frames, self._lies = self._frames + 1, body.simulation.down
            if self._walker:
                command = self._walker.step(replace(body.frame, sonar=None, bumpers=None))
                if self._drives or command.stiffnesses.any():  # until then, Autonomous Life may be holding it up
                    body.positions[:], body.stiffnesses[:] = command
                self._drives = bool(command.stiffnesses.any())
            self._cycle.notify_all()


class ALRobotPosture:
    __qi_threading__ = "multi"

    def __init__(self, motion: ALMotion) -> None:
        self._motion = motion

    def goToPosture(self, name: str, speed: float) -> bool:
        return self._motion._rise(lambda walker: walker.go_to_posture(name))

    def getPostureFamily(self) -> str:
        mode = self._motion._walker.status.mode if self._motion._walker else Mode.LIMP
        return _LOW.get(mode, "LyingBelly" if self._motion._lies else "Standing")
