"""The actions `walk`, `walk_to`, `walk_footsteps`, `play` and `go_to_posture`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from rclpy.action import ActionServer, CancelResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node
from rclpy.task import Future

from nao_gait.action import GoToPosture, Play, Walk, WalkFootsteps, WalkTo
from nao_gait.animation.files import Source
from nao_gait.behaviour.performances import Checked, Performance
from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.errors import UserError
from nao_gait.gait.goals import Ending, FootstepGoal, Goal, Outcome, VelocityGoal
from nao_gait.gait.pose_goal import PoseGoal
from nao_gait.ros.base.errands import Errands
from nao_gait.ros.base.waiting import WATCH_CLOCK
from nao_gait.signals import NO_FRAMES

_NAMES = {Walk: "walk", WalkTo: "walk_to", WalkFootsteps: "walk_footsteps", Play: "play", GoToPosture: "go_to_posture"}
_FEEDBACK_EVERY = 8  # cycles
_WATCH = 0.5  # s between looks at whether frames still arrive


@dataclass
class _Running:
    kind: Any
    handle: Any
    goal: Goal
    over: Future


def _progress(goal: Goal) -> dict[str, object]:
    if isinstance(goal, PoseGoal):
        return dict(zip(("remaining_x", "remaining_y", "remaining_yaw"), goal.remaining))
    if isinstance(goal, VelocityGoal):
        return {"seconds_walked": goal.seconds_walked}
    if isinstance(goal, Performance):
        return {"seconds": goal.seconds, "reason": goal.reason}
    assert isinstance(goal, FootstepGoal)
    return {"steps_begun": goal.steps_begun}


class Actions:
    """Every goal is accepted, and one that cannot be carried out aborts at once: a rejection could carry no reason."""

    def __init__(
        self, node: Node, supervisor: Supervisor, receiving: Callable[[], bool], errands: Errands | None = None
    ) -> None:
        self._errands = errands or Errands(node, in_real_time=False)
        self._node, self._supervisor, self._receiving = node, supervisor, receiving
        self._running: list[_Running] = []
        self._cycles = 0
        self._servers = [
            ActionServer(
                node,
                kind,
                name,
                partial(self._execute, kind),
                cancel_callback=lambda _: CancelResponse.ACCEPT,
                callback_group=ReentrantCallbackGroup(),
            )
            for kind, name in _NAMES.items()
        ]
        self._watch = node.create_timer(_WATCH, self._settle, clock=WATCH_CLOCK)
        self._watch.cancel()  # it runs only during a goal, as each tick costs a slow computer half a cycle

    def report(self) -> None:
        if self._running:
            self._cycles += 1
            self._settle()
            for running in self._running if self._cycles % _FEEDBACK_EVERY == 0 else ():
                running.handle.publish_feedback(running.kind.Feedback(**_progress(running.goal)))

    def _settle(self) -> None:
        for running in list(self._running):
            if running.handle.is_cancel_requested:
                running.goal.cancel()
            elif not self._receiving():
                running.goal.end(Outcome.ABORTED, NO_FRAMES)
            if running.goal.done:
                self._running.remove(running)
                running.over.set_result(None)
                self._node.executor.wake()  # the default executor does not notice by itself
        if not self._running:
            self._watch.cancel()

    async def _begin(self, kind: Any, asked: Any) -> Any:
        """Each goal in its turn. Raises UserError."""
        supervisor, stops = self._supervisor, self._supervisor.stops

        def begin(checked: FootstepGoal | Checked | None) -> Goal:
            if supervisor.stops != stops:
                raise UserError("asked to stop while the goal was being checked")
            if isinstance(checked, Checked):
                return supervisor.play(checked)
            if kind is GoToPosture:
                return supervisor.go_to_posture(asked.posture)
            if checked:
                return supervisor.follow_footsteps(checked)
            if kind is Walk:
                return supervisor.walk(asked.x, asked.y, asked.yaw, asked.seconds)
            return supervisor.walk_to(asked.x, asked.y, asked.yaw, asked.frame or "robot")

        if kind is Play:
            animation = Source(asked.animation, asked.text) if asked.text else asked.animation
            return await self._errands.result(supervisor.checking(animation), begin)
        if kind is not WalkFootsteps:
            return await self._errands.result(lambda: None, begin, is_short=True)
        steps = ((s.side, s.x, s.y, s.yaw) for s in asked.footsteps)
        return await self._errands.result(partial(supervisor.gait.footstep_goal, steps, supervisor.parameters), begin)

    async def _execute(self, kind: Any, handle: Any) -> Any:
        try:
            goal = await self._begin(kind, handle.request)
        except UserError as error:
            handle.abort()
            return kind.Result(reason=str(error), outcome=Ending.REFUSED.value)
        if not goal.done:
            self._running.append(running := _Running(kind, handle, goal, Future(executor=self._node.executor)))
            self._watch.reset()
            if isinstance(goal, Performance):  # it tells at once what was changed
                handle.publish_feedback(kind.Feedback(**_progress(goal)))
            await running.over
        if goal.outcome is Outcome.SUCCEEDED:
            handle.succeed()
        elif handle.is_cancel_requested:
            handle.canceled()
        else:
            self._node.get_logger().warning(f"goal {goal.outcome.value}: {goal.reason}")
            handle.abort()
        index = {"refused_index": goal.refused_index} if isinstance(goal, FootstepGoal) else {}
        return kind.Result(**{"reason": goal.reason, **_progress(goal)}, outcome=goal.ending.value, **index)
