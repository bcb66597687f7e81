"""The robot crouches, and keeps its motors on."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode, UpperBodyRule
from nao_gait.behaviour.mode_kinds import Lowered
from nao_gait.behaviour.postures import Posture
from nao_gait.signals import Mode


class Crouching(Lowered, name=Mode.CROUCHING):
    def __init__(self, context: Context, reason: str) -> None:
        super().__init__(context, reason)
        self.upper_body_rule = UpperBodyRule.RETURNS

    def step(self) -> BaseMode:
        if self.context.hold.overtime >= 0.0:
            self.posture, self.upper_body_rule = Posture.CROUCH, UpperBodyRule.FREE
        return self

    def towards(self, posture: Posture) -> BaseMode:
        if posture is Posture.STAND:
            return self.wake()[0]
        return self.to(Mode.SITTING, "asked to sit") if self.posture else self
