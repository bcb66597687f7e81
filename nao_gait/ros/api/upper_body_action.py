"""The action `upper_body/follow_joint_trajectory`."""

from __future__ import annotations

import time
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any

from builtin_interfaces.msg import Time
from control_msgs.action import FollowJointTrajectory
from rclpy.action import ActionServer, CancelResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node
from rclpy.task import Future

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.behaviour.upper_body.motion import Motion
from nao_gait.behaviour.upper_body.trajectory import JointError
from nao_gait.errors import UserError
from nao_gait.gait.goals import Outcome
from nao_gait.model.joints import INDEX, JOINT_NAMES
from nao_gait.ros.api.upper_body_trajectory import Prepared, StampError, prepared, to_seconds
from nao_gait.ros.base.convert import fill_stamp, to_nanoseconds
from nao_gait.ros.base.errands import Errands
from nao_gait.ros.base.waiting import WATCH_CLOCK
from nao_gait.signals import NO_FRAMES

_Result = FollowJointTrajectory.Result
_FEEDBACK_EVERY = 4  # cycles
_WATCH, _SILENCE = 0.5, 2.0  # s between looks at whether frames still arrive, and s without any
_SETTLING = 1.0  # s for the joints to come within a goal's tolerances, unless the goal gives a time


@dataclass
class _Running:
    handle: Any
    motion: Motion
    over: Future
    settled_for: float = 0.0  # s since the last point was commanded


class UpperBodyAction:
    """Every goal is accepted, and one that cannot be followed aborts at once: a rejection could carry no reason."""

    def __init__(self, node: Node, supervisor: Supervisor, errands: Errands | None = None) -> None:
        self._errands = errands or Errands(node, in_real_time=False)
        self._node, self._supervisor, self._calls = node, supervisor, supervisor.upper_body
        self._running: list[_Running] = []
        self._stamp, self._cycles, self._heard = Time(), 0, time.monotonic()
        self._server = ActionServer(
            node,
            FollowJointTrajectory,
            "upper_body/follow_joint_trajectory",
            self._execute,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            callback_group=ReentrantCallbackGroup(),
        )
        self._watch = node.create_timer(_WATCH, self._settle, clock=WATCH_CLOCK)
        self._watch.cancel()  # it runs only during a goal

    def report(self, stamp: Time) -> None:
        self._stamp = stamp
        if self._running and self._supervisor.latest:
            self._cycles, self._heard = self._cycles + 1, time.monotonic()
            for running in self._running:
                running.settled_for += self._supervisor.latest[0].dt * running.motion.done
                if not self._cycles % _FEEDBACK_EVERY:
                    running.handle.publish_feedback(self._feedback(running.motion))
            self._settle()

    def _prepared(self, goal: Any) -> Prepared:
        if goal.multi_dof_trajectory.points:
            raise JointError("the NAO has no joint with several degrees of freedom")
        for tolerance in (*goal.path_tolerance, *goal.goal_tolerance):
            if tolerance.name not in goal.trajectory.joint_names:
                raise JointError(f"{tolerance.name!r} has a tolerance, but is not in the trajectory")
        return prepared(goal.trajectory, to_nanoseconds(self._stamp))

    async def _execute(self, handle: Any) -> Any:
        try:
            motion = await self._errands.result(
                partial(self._prepared, handle.request),
                lambda ready: ready.begin(self._calls, to_nanoseconds(self._stamp)),
            )
        except UserError as error:
            codes = {JointError: _Result.INVALID_JOINTS, StampError: _Result.OLD_HEADER_TIMESTAMP}
            code, reason = codes.get(type(error), _Result.INVALID_GOAL), str(error)
        else:
            self._running.append(running := _Running(handle, motion, Future(executor=self._node.executor)))
            self._heard = time.monotonic()
            self._watch.reset()
            code, reason = await running.over
        if code != _Result.SUCCESSFUL:
            self._node.get_logger().warning(f"upper_body goal aborted: {reason}", throttle_duration_sec=2.0)
            handle.abort()
        elif handle.is_cancel_requested:
            handle.canceled()
        else:
            handle.succeed()
        return _Result(error_code=code, error_string=reason)

    def _settle(self) -> None:
        for running in list(self._running):
            if result := self._result(running):
                if not running.motion.done:
                    self._calls.cancel(running.motion.number)
                self._running.remove(running)
                running.over.set_result(result)
                self._node.executor.wake()  # the default executor does not notice by itself
        if not self._running:
            self._watch.cancel()

    def _result(self, running: _Running) -> tuple[int, str] | None:
        goal, motion = running.handle.request, running.motion
        if running.handle.is_cancel_requested:
            return _Result.SUCCESSFUL, "cancelled"
        if time.monotonic() - self._heard > _SILENCE:
            return _Result.INVALID_GOAL, NO_FRAMES
        if motion.done and motion.outcome is not Outcome.SUCCEEDED:
            return _Result.GOAL_TOLERANCE_VIOLATED if motion.held_back else _Result.INVALID_GOAL, motion.reason
        if motion.started and motion.overtime < 0.0:
            astray = self._astray(goal.path_tolerance)
            return (_Result.PATH_TOLERANCE_VIOLATED, astray) if astray else None
        astray = self._astray(goal.goal_tolerance) if motion.done else "the joints have not arrived"
        if not astray:
            return _Result.SUCCESSFUL, motion.reason
        allowed = to_seconds(goal.goal_time_tolerance)
        is_late = motion.overtime + running.settled_for > allowed if allowed > 0.0 else running.settled_for > _SETTLING
        return (_Result.GOAL_TOLERANCE_VIOLATED, astray) if is_late else None

    def _measured_and_wanted(self, joint: int) -> tuple[float, float]:
        assert self._supervisor.latest
        measured = self._supervisor.latest[0].joint_positions[joint]
        return measured, self._calls.wanted(joint, measured)

    def _astray(self, tolerances: Sequence[Any]) -> str:
        for tolerance in tolerances:
            measured, wanted = self._measured_and_wanted(INDEX[tolerance.name])
            if 0.0 < tolerance.position < (error := abs(wanted - measured)):
                return f"{tolerance.name} is {error:.3f} rad off, and its tolerance is {tolerance.position:g}"
        return ""

    def _feedback(self, motion: Motion) -> Any:
        feedback = FollowJointTrajectory.Feedback(joint_names=[JOINT_NAMES[joint] for joint in motion.joints])
        actual, desired = zip(*map(self._measured_and_wanted, motion.joints))
        feedback.header.stamp = self._stamp
        feedback.actual.positions, feedback.desired.positions = actual, desired
        feedback.error.positions = [wanted - measured for wanted, measured in zip(desired, actual)]
        for point in (feedback.actual, feedback.desired, feedback.error):
            fill_stamp(point.time_from_start, round(max(motion.time, 0.0) * 1e9))
        if hasattr(feedback, "index"):  # from Kilted on
            feedback.index = bisect(motion.points, motion.time, hi=len(motion.points) - 1, key=attrgetter("time"))
        return feedback
