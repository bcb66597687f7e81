"""The robot lies on the floor, with its motors off."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.mode_kinds import MotorsOff
from nao_gait.signals import Answer, Mode

_PAUSE = 0.5  # s before it gets up by itself, in which the estimator finds the vertical again


class Fallen(MotorsOff, name=Mode.FALLEN):
    """It waits for `get_up`, or for `wake` once someone has put it back on its feet."""

    def __init__(self, context: Context, reason: str, gets_up: bool = False) -> None:
        super().__init__(context, reason)
        self._gets_up = gets_up

    def step(self) -> BaseMode:
        if self._gets_up and self.time > _PAUSE:
            self._gets_up = False  # it must not lie in wait for a cooler joint, and then move unexpectedly
            if objection := self.context.must_stay_down:
                self.reason = f"fell, and cannot get up: {objection}"
            elif not self.context.stays_down:
                return self.to(Mode.GETTING_UP, "fell, and gets up by itself")
        return super().step()

    def wake(self) -> tuple[BaseMode, Answer]:
        self.context.requests.stop(self.reason)  # whoever drove it into the fall has to ask anew
        return super().wake()
