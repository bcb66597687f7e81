"""A robot that is not on its feet sinks to the floor, and then releases its motors."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.transition import Transition
from nao_gait.numerics import Floats
from nao_gait.safety.lying import is_on_feet
from nao_gait.safety.sinking import Sinking
from nao_gait.signals import TRY_AGAIN, Answer, Mode


class Lowering(BaseMode):
    """To the user, this is `resting`."""

    name = Mode.RESTING

    def __init__(self, context: Context, reason: str, sinking: Sinking | None = None) -> None:
        """It goes on with a `sinking` that is under way."""
        super().__init__(context, reason)
        self._sinking = sinking or Sinking(context.readings.joint_positions)
        self._sink()

    def react(self) -> BaseMode:
        return self

    def step(self) -> BaseMode:
        self._sink()
        if not self._sinking.done:
            return self
        on_feet = is_on_feet(self.context.readings.joint_positions, self.context.estimate.tilt)
        return self.to(Mode.LIMP if on_feet else Mode.FALLEN, self.reason)

    def wake(self) -> tuple[BaseMode, Answer]:
        return self.get_up()

    def get_up(self) -> tuple[BaseMode, Answer]:
        return self, Answer(False, f"the robot is being lowered; {TRY_AGAIN}")

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self, Answer(True, "lowering the robot")

    def stop(self, reason: str) -> tuple[BaseMode, Answer]:
        return self.rest(reason)

    @property
    def stiffnesses(self) -> Floats:
        return self._stiffnesses

    def _sink(self) -> None:
        estimate = self.context.estimate
        pose, self._stiffnesses = self._sinking.step(estimate.dt, estimate.tilt, estimate.rates.pitch)
        self.context.hold = Transition(pose, 1.0)
