"""The robot topples, so it tucks its head and arms and goes soft."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.transition import Transition
from nao_gait.numerics import Floats
from nao_gait.safety.hazards import FALL_TIME, fall_stiffnesses, tuck
from nao_gait.signals import Answer, Mode


class Falling(BaseMode, name=Mode.FALLING):
    def __init__(self, context: Context, reason: str) -> None:
        super().__init__(context, reason)
        context.gait.restart(context.parameters)
        roll, pitch = context.estimate.tilt
        context.hold = Transition(tuck(pitch, roll, context.estimate.rates), 1.0)

    def react(self) -> BaseMode:
        return self

    def step(self) -> BaseMode:
        return self.to(Mode.FALLEN, "fell") if self.time > FALL_TIME else self

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self, Answer(True, "already falling")

    @property
    def stiffnesses(self) -> Floats:
        return fall_stiffnesses(self.time)
