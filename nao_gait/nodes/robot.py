"""The robot node: a back end, and the guard in front of it."""

from __future__ import annotations

import time
from collections import deque
from typing import Any

from trajectory_msgs.msg import JointTrajectory

from nao_gait.msg import Cycle
from nao_gait.nodes.convert import to_nanoseconds, to_targets
from nao_gait.nodes.host import RobotHost, Spin
from nao_gait.nodes.packet import Packet
from nao_gait.nodes.stage import QUEUE_DEPTH
from nao_gait.parameters import Parameters
from nao_gait.robots import Robot
from nao_gait.safety.guard import Guard
from nao_gait.signals import JointCommand, Readings, SensorFrame, Targets

_ANSWER_SHARE = 0.7  # of the cycle for which a robot that runs in real time waits for its command
_MAX_LATENESS = 4  # frames by which a command may be late and still be used
_START_UP = 60.0  # s for which a simulator waits for the chain's first answer
_REPEAT = 0.1  # s between its offers of the first frame


class RobotNode(RobotHost):
    def __init__(self, parameters: Parameters, robot: Robot | None, **options: Any) -> None:
        super().__init__("robot", parameters, robot, **options)
        self.guard = Guard(self.parameters, same_age=False)
        self._sensors = b""
        self._unanswered: deque[int] = deque(maxlen=_MAX_LATENESS + 1)  # stamps
        self._targets: Targets | None = None
        self._first_frame = self._in_step = True
        self._publisher = self.create_publisher(Cycle, "sensors", QUEUE_DEPTH)
        self.create_subscription(JointTrajectory, "joint_trajectory", self._on_trajectory, QUEUE_DEPTH)

    def retune(self) -> None:
        self.guard.parameters = self.robot.parameters = self.parameters

    def answer(self, frame: SensorFrame | None, problem: str, spin: Spin) -> tuple[Readings | None, JointCommand]:
        if readings := self.guard.admit(frame, problem):
            stamp = to_nanoseconds(self.stamp)
            self._sensors = bytes(Packet.first(stamp, readings, self.latency).data)
            self._publisher.publish(self._sensors)
            self._unanswered.append(stamp)
            self._await_answer(spin)
            self.late_cycles += bool(self._unanswered)
        targets, self._targets = self._targets, None
        return readings, self.guard.command(targets)

    def _await_answer(self, spin: Spin) -> None:
        if not (self.robot.lock_step and self._in_step):
            self._wait(spin, _ANSWER_SHARE * self.parameters.robot.cycle)
            return
        if self._first_frame:
            self._first_frame, deadline = False, time.monotonic() + _START_UP
            while not self._wait(spin, _REPEAT) and time.monotonic() < deadline and not self.cancel_wait():
                self._publisher.publish(self._sensors)
        if not self._wait(spin, self.parameters.sim.lock_step_timeout) and not self.cancel_wait():
            self._in_step = False
            self.get_logger().warning("no command came for this frame; the simulation goes on without")
            self.guard.take_over("a node has stalled")

    def _wait(self, spin: Spin, seconds: float) -> bool:
        """Whether the newest frame is answered in time."""
        deadline = time.monotonic() + seconds
        while self._unanswered and (left := deadline - time.monotonic()) > 0.0 and not self.cancel_wait():
            spin(min(left, _REPEAT))
        return not self._unanswered

    def _on_trajectory(self, trajectory: JointTrajectory) -> None:
        stamp = to_nanoseconds(trajectory.header.stamp)
        if stamp not in self._unanswered:  # stale, repeated, or not an answer to this robot
            return
        while self._unanswered.popleft() != stamp:
            pass
        self._targets, self._in_step = to_targets(trajectory), True
