"""The robot topples, so it tucks its head and arms and goes soft."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.transition import Transition
from nao_gait.numerics import Floats
from nao_gait.safety.hazards import FALL_TIME, fall_stiffnesses, tuck
from nao_gait.signals import Answer, Mode

_RELAPSE = 1.0  # s after a get-up; a robot that falls again so soon would go on doing so


class Falling(BaseMode, name=Mode.FALLING):
    def __init__(self, context: Context, reason: str) -> None:
        super().__init__(context, reason)
        context.gait.restart(context.parameters)
        roll, pitch = context.estimate.tilt
        context.hold = Transition(tuck(pitch, roll, context.estimate.rates), 1.0)
        context.stays_down |= context.since_get_up < _RELAPSE

    def react(self) -> BaseMode:
        return self

    def step(self) -> BaseMode:
        if self.time <= FALL_TIME:
            return self
        return self.to(Mode.FALLEN, "fell", gets_up=self.context.parameters.supervisor.auto_get_up)

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self, Answer(True, "already falling")

    @property
    def stiffnesses(self) -> Floats:
        return fall_stiffnesses(self.time)
