"""The motors are on, but not on our command: an earlier program, or NAOqi, has left the robot so."""

from __future__ import annotations

from nao_gait.balance.held_pose import PoseBalance
from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.mode_kinds import MotorsOff
from nao_gait.behaviour.modes.lowering import Lowering
from nao_gait.safety.lying import is_down
from nao_gait.signals import BUTTONS, Answer, Mode


class Stiff(MotorsOff, name=Mode.STIFF):
    """It asks for no stiffness, so a back end leaves the robot as it is. Only the user or heat ends that."""

    def react(self) -> BaseMode:
        context, fault = self.context, self.context.fault
        if pressed := BUTTONS.get(context.readings.health.problem):
            return self.rest(pressed)[0]
        if context.health.overheated and (self._is_down or not fault):  # a crouch needs sound sensors
            return self.rest(context.health.must_rest)[0]
        return self

    def step(self) -> BaseMode:
        return super().step() if self.context.found_stiff else self.to(Mode.LIMP, "another program released the motors")

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        context = self.context
        if self._is_down:
            return Lowering(context, reason), Answer(True, "releasing the motors")
        context.gait.ground.follow(context.estimate, context.parameters.balance, stepping=False, at_once=True)
        context.hold_still()
        context.pose_balance = PoseBalance()
        return self.to(Mode.RESTING, reason), Answer(True, "resting")

    @property
    def _is_down(self) -> bool:
        return is_down(self.context.readings.joint_positions, self.context.estimate.tilt)
