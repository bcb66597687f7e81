"""The robot crouches, and then releases its motors."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode, UpperBodyRule, joint_stiffnesses
from nao_gait.behaviour.mode_kinds import OnFeet, slump_lean
from nao_gait.behaviour.transition import travel_time
from nao_gait.model.poses import CROUCH, STAND, crouch_on
from nao_gait.numerics import Floats, clamp
from nao_gait.signals import Answer, Mode

_RELEASE_TIME = 0.5  # s over which the motors let go
_DEEP = 0.6  # share of the way into the crouch, from which that pose is its own balance


class Resting(OnFeet, name=Mode.RESTING):
    upper_body_rule = UpperBodyRule.RETURNS

    def __init__(self, context: Context, reason: str) -> None:
        super().__init__(context, reason)
        duration = travel_time(STAND, CROUCH, context.parameters.supervisor.pose_speed)
        context.hold.start(crouch_on(context.gait.ground.slope.pitch), 1.0, duration)

    def step(self) -> BaseMode:
        return self.to(Mode.LIMP, self.reason) if self.context.hold.overtime >= _RELEASE_TIME else self

    def wake(self) -> tuple[BaseMode, Answer]:
        return self.to(Mode.WAKING, "asked to wake"), Answer(True, "waking")

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self, Answer(True, "already resting")

    @property
    def stiffnesses(self) -> Floats:
        p = self.context.parameters.supervisor
        share = clamp(1.0 - self.context.hold.overtime / _RELEASE_TIME, 0.0, 1.0)
        return joint_stiffnesses(share * p.leg_stiffness, share * p.upper_stiffness)

    @property
    def balances_pose(self) -> bool:
        return self.context.hold.share <= _DEEP

    @property
    def intended_lean(self) -> Floats:
        return slump_lean(self.context) or super().intended_lean
