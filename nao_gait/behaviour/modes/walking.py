"""The robot follows a velocity or a goal."""

from __future__ import annotations

from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.mode_kinds import GaitInCharge
from nao_gait.behaviour.requests import is_onward
from nao_gait.gait.generator import Request
from nao_gait.gait.goals import Ending, Goal
from nao_gait.gait.pose_goal import PoseGoal
from nao_gait.signals import STILL, Answer, Mode, Velocity

_MAX_MISSED_LANDINGS = 4
_CORRECTION = 0.06  # m; a goal that turns on the spot corrects its place by less


def _leads_ahead(request: Request, goal: Goal | None) -> bool:
    if isinstance(goal, PoseGoal) and goal.remaining.x < _CORRECTION:
        return False
    if isinstance(request, Velocity):
        return is_onward(request, Velocity(1.0))
    return bool(request) and request[0].x > 0.0


class Walking(GaitInCharge, name=Mode.WALKING):
    def step(self) -> BaseMode:
        context = self.context
        context.stays_down = False
        if context.gait.generator.missed_landings >= _MAX_MISSED_LANDINGS:
            context.requests.stop(reason := "the swing foot does not land")
            return self.to(Mode.STOPPING, reason)
        if context.progress.blocked != STILL:
            context.requests.stop(reason := context.progress.reason, context.progress.blocked, Ending.BLOCKED)
            context.gait.halt_at_an_obstacle()
            context.progress.reset()
            return self.to(Mode.STOPPING, reason, obstacle=reason)
        return self if context.requests.any else self.to(Mode.STOPPING, "the request is zero or has expired")

    def steer(self) -> tuple[BaseMode, Request]:
        context, gait, goal = self.context, self.context.gait, self.context.requests.goal
        if goal:
            request = gait.pursue(goal, (context.readings, context.estimate), context.parameters)
        else:
            request = gait.limited(context.requests.current, context.parameters)
        if goal and goal.done:
            return self.to(Mode.STANDING if gait.generator.standing else Mode.STOPPING, goal.reason), request
        if (reason := context.obstacle_ahead) and _leads_ahead(request, goal):
            context.requests.stop(reason, Velocity(1.0), Ending.BLOCKED)
            return self.to(Mode.STOPPING, reason, obstacle=reason), STILL
        return self, request

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self.to(Mode.STOPPING, reason).rest(reason)

    def stop(self, reason: str) -> tuple[BaseMode, Answer]:
        return self.to(Mode.STOPPING, reason).stop(reason)
