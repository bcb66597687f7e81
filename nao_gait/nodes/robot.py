"""The robot node: a back end, and the guard in front of it."""

from __future__ import annotations

import time
from collections import deque
from typing import Any

from trajectory_msgs.msg import JointTrajectory

from nao_gait.errors import UserError
from nao_gait.msg import Cycle, DroppedFrame
from nao_gait.nodes.host import RobotHost, Spin
from nao_gait.numerics import all_finite
from nao_gait.parameters import Parameters
from nao_gait.robots import Robot
from nao_gait.ros.base.convert import to_nanoseconds, to_targets
from nao_gait.ros.base.direct_link import RobotEnd
from nao_gait.ros.base.frame_check import DROPPED_FRAMES, blame
from nao_gait.ros.base.packet import Packet
from nao_gait.ros.base.stage import QUEUE_DEPTH
from nao_gait.safety.guard import Guard
from nao_gait.signals import JointCommand, Readings, SensorFrame, Targets

ANSWER_SHARE = 0.8  # of the cycle, from the frame's arrival, for which a robot in real time waits for its command
_MAX_LATENESS = 4  # frames by which a command may be late and still be used
_MEMORY = 160  # frames for which a stamp is known, and a dropped frame is a warning
_START_UP = 60.0  # s for which a simulator waits for the chain's first answer
_REPEAT = 0.1  # s between its offers of the first frame


class RobotNode(RobotHost):
    def __init__(self, parameters: Parameters, robot: Robot | None, direct: bool = False, **options: Any) -> None:
        """With `direct`, the stages are reached through a socket, and `sensors` is only for onlookers."""
        super().__init__("robot", parameters, robot, **options)
        self.guard = Guard(self.parameters, same_age=False)
        self._sensors, self._arrival = b"", 0.0
        self._unanswered: deque[int] = deque(maxlen=_MAX_LATENESS + 1)  # stamps
        self._sent: deque[int] = deque(maxlen=_MEMORY)  # likewise, answered or not
        self._targets: Targets | None = None
        self._first_frame = self._in_step = True
        self._since_drop = 0  # frames
        self._publisher = self.create_publisher(Cycle, "sensors", QUEUE_DEPTH)
        self._link: RobotEnd | None = None
        if not direct:
            self._input = self.create_subscription(
                JointTrajectory, "joint_trajectory", self._on_trajectory, QUEUE_DEPTH
            )
            self.create_subscription(DroppedFrame, DROPPED_FRAMES, self._on_dropped, QUEUE_DEPTH)
            return
        try:
            self._link = RobotEnd(self.get_namespace())
        except UserError:
            self.destroy_node()
            raise

    def retune(self) -> None:
        self.guard.parameters = self.robot.parameters = self.parameters

    def answer(self, frame: SensorFrame | None, problem: str, spin: Spin) -> tuple[Readings | None, JointCommand]:
        self._arrival = time.monotonic()
        if readings := self.guard.admit(frame, problem):
            self._sensors = bytes(Packet.first(self.stamp_ns, readings, self.latency).data)
            self._send_frame()
            self._unanswered.append(self.stamp_ns)
            self._sent.append(self.stamp_ns)
            self._since_drop += 1
            if self._since_drop > _MEMORY:
                self.chain_warning = ""
            self._await_answer(self._receive if self._link else spin)
            self.late_cycles += bool(self._unanswered)
        targets, self._targets = self._targets, None
        return readings, self.guard.command(targets)

    def publish(self, readings: Readings) -> None:
        super().publish(readings)
        if self._link and self._publisher.get_subscription_count():
            self._publisher.publish(self._sensors)

    def destroy_node(self) -> None:
        if self._link:
            self._link.close()
        super().destroy_node()

    def _send_frame(self) -> None:
        if self._link:
            self._link.send_frame(self._sensors)
        else:
            self._publisher.publish(self._sensors)

    def _receive(self, timeout: float) -> None:
        if self._link and (answer := self._link.receive_answer(timeout)):
            self._on_answer(*answer)

    def _await_answer(self, spin: Spin) -> None:
        if not (self.robot.lock_step and self._in_step):
            self._wait(spin, self._arrival + ANSWER_SHARE * self.parameters.robot.cycle - time.monotonic())
            return
        if self._first_frame:
            self._first_frame, deadline = False, time.monotonic() + _START_UP
            while not self._wait(spin, _REPEAT) and time.monotonic() < deadline and not self.cancel_wait():
                self._send_frame()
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
        stamp, targets, cause = to_nanoseconds(trajectory.header.stamp), to_targets(trajectory), ""
        if not (targets and all_finite(targets.positions + targets.stiffnesses)):
            targets, cause = None, "it needs a finite position and effort for each of the 25 joints"
        elif self._sent and stamp not in self._sent:
            cause = "its stamp is not that of a recent sensor frame"
        if cause:
            self.chain_warning, self._since_drop = blame(self, self._input.topic_name, cause), 0
        self._on_answer(stamp, targets)

    def _on_dropped(self, dropped: DroppedFrame) -> None:
        self.chain_warning, self._since_drop = dropped.reason, 0
        self._on_answer(to_nanoseconds(dropped.header.stamp), self._targets)

    def _on_answer(self, stamp: int, targets: Targets | None) -> None:
        if stamp not in self._unanswered:  # stale, repeated, or not an answer to this robot
            return
        while self._unanswered.popleft() != stamp:
            pass
        self._targets, self._in_step = targets, True
