"""The robot crouches, and then releases its motors."""

from __future__ import annotations

from nao_gait.behaviour.mode import BaseMode, UpperBodyRule, joint_stiffnesses
from nao_gait.behaviour.mode_kinds import Lowered
from nao_gait.numerics import Floats, clamp
from nao_gait.signals import Answer, Mode

_RELEASE_TIME = 0.5  # s over which the motors let go


class Resting(Lowered, name=Mode.RESTING):
    upper_body_rule = UpperBodyRule.RETURNS

    def step(self) -> BaseMode:
        return self.to(Mode.LIMP, self.reason) if self.context.hold.overtime >= _RELEASE_TIME else self

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self, Answer(True, "already resting")

    @property
    def stiffnesses(self) -> Floats:
        p = self.context.parameters.supervisor
        share = clamp(1.0 - self.context.hold.overtime / _RELEASE_TIME, 0.0, 1.0)
        return joint_stiffnesses(share * p.leg_stiffness, share * p.upper_stiffness)
