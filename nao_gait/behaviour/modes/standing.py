"""The robot balances on both feet, and waits for a request."""

from __future__ import annotations

from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.mode_kinds import GaitInCharge
from nao_gait.behaviour.postures import Posture
from nao_gait.signals import Mode


class Standing(GaitInCharge, name=Mode.STANDING):
    posture = Posture.STAND

    def step(self) -> BaseMode:
        context = self.context
        context.stays_down = False
        if not context.gait.generator.standing:
            return self.to(Mode.STOPPING, self.obstacle or "stepped to catch a push", obstacle=self.obstacle)
        if context.gait.get_ready(context.parameters) and context.requests.any:
            return self.to(Mode.WALKING, "following the request")
        return self

    def towards(self, posture: Posture) -> BaseMode:
        is_ready = self.context.gait.generator.standing
        return self.to(Mode.CROUCHING, f"asked to {posture.value}") if is_ready else self

    @property
    def is_idle(self) -> bool:
        return not self.context.requests.any and self.context.gait.is_calm
