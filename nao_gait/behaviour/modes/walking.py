"""The robot follows a velocity or a goal."""

from __future__ import annotations

from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.mode_kinds import GaitInCharge
from nao_gait.gait.generator import Request
from nao_gait.signals import STILL, Answer, Mode

_MAX_MISSED_LANDINGS = 4


class Walking(GaitInCharge, name=Mode.WALKING):
    def step(self) -> BaseMode:
        context = self.context
        context.stays_down = False
        if context.gait.generator.missed_landings >= _MAX_MISSED_LANDINGS:
            context.requests.stop(reason := "the swing foot does not land")
            return self.to(Mode.STOPPING, reason)
        if context.progress.blocked != STILL:
            context.requests.stop(reason := context.progress.reason, context.progress.blocked)
            context.gait.halt_at_an_obstacle()
            context.progress.reset()
            return self.to(Mode.STOPPING, reason, obstacle=reason)
        return self if context.requests.any else self.to(Mode.STOPPING, "the request is zero or has expired")

    def steer(self) -> tuple[BaseMode, Request]:
        context, gait, goal = self.context, self.context.gait, self.context.requests.goal
        if not goal:
            return self, gait.limited(context.requests.current, context.parameters)
        request = gait.pursue(goal, (context.readings, context.estimate), context.parameters)
        if goal.done:
            return self.to(Mode.STANDING if gait.generator.standing else Mode.STOPPING, goal.reason), request
        return self, request

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self.to(Mode.STOPPING, reason).rest(reason)

    def stop(self, reason: str) -> tuple[BaseMode, Answer]:
        return self.to(Mode.STOPPING, reason).stop(reason)
