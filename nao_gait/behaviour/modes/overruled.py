"""The guard has taken the robot over. This mode only tells what the guard is doing with it."""

from __future__ import annotations

from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.mode_kinds import MotorsOff, slump_lean
from nao_gait.numerics import Floats
from nao_gait.signals import Mode

_DOWN = (Mode.FALLING, Mode.FALLEN)


class Overruled(MotorsOff):
    """It asks for limp, which is the guard's sign that the walk will not just go on."""

    def __init__(self, before: BaseMode) -> None:
        context = before.context
        super().__init__(context, before.reason)
        self.name = before.name
        if self.name not in _DOWN:
            context.gait.restart(context.parameters)
            self.reason = f"the guard took over: {context.readings.takeover}"

    def step(self) -> BaseMode:
        readings = self.context.readings
        if self.name not in _DOWN and self.context.hazards.falling and readings.stiff:
            self.name, self.reason = Mode.FALLING, f"fell after {self.reason}"
        moving, still = _DOWN if self.name in _DOWN else (Mode.RESTING, Mode.LIMP)
        self.name = moving if readings.stiff else still
        return self if readings.takeover else self.to(still, self.reason)

    def refuse_wake(self, reason: str) -> None:
        if not self.context.readings.stiff:
            super().refuse_wake(reason)

    @property
    def intended_lean(self) -> Floats:
        return (slump_lean(self.context) if self.name is Mode.RESTING else None) or super().intended_lean
