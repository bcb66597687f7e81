"""What some of the modes have in common."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode, UpperBodyRule, joint_stiffnesses
from nao_gait.behaviour.transition import travel_time
from nao_gait.model.links import WEIGHT
from nao_gait.model.poses import CROUCH, STAND, crouch_on
from nao_gait.numerics import Floats
from nao_gait.safety.hazards import floor_slope, is_slumped
from nao_gait.signals import Answer, Hold, Mode, Stride

ON_FEET = 0.25 * WEIGHT  # N
_DEEP = 0.6  # share of the way into the crouch, from which that pose is its own balance


def slump_lean(context: Context) -> Floats | None:
    """How far a slumped robot leans against its soles, which is no sign of a fall."""
    joints, tilt = context.readings.joint_positions, context.estimate.tilt
    return (0.0, tilt[1] - floor_slope(joints, tilt)[1]) if is_slumped(joints, tilt) else None


class MotorsOff(BaseMode):
    def react(self) -> BaseMode:
        return self

    def step(self) -> BaseMode:
        gait, parameters = self.context.gait, self.context.parameters
        if gait.name != parameters.gait.generator:
            gait.restart(parameters)
        return self

    def wake(self) -> tuple[BaseMode, Answer]:
        return self.to(Mode.WAKING, "asked to wake"), Answer(True, "waking")

    def get_up(self) -> tuple[BaseMode, Answer]:
        return self.to(Mode.GETTING_UP, "asked to get up"), Answer(True, "getting up")

    def refuse_wake(self, reason: str) -> None:
        self.reason = reason

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self, Answer(True, f"already {self.name.value}")

    @property
    def stiffnesses(self) -> Floats:
        return joint_stiffnesses(0.0, 0.0)


class OnFeet(BaseMode):
    """The ankles balance a pose while it has the joints, and let that correction fade afterwards."""

    @property
    def balances_pose(self) -> bool:
        return False

    def balanced(self, stride: Stride, hold: Hold) -> tuple[Stride, Hold]:
        balance, readings, estimate = self.context.pose_balance, self.context.readings, self.context.estimate
        if self.balances_pose and readings.stiff and sum(estimate.foot_loads) >= ON_FEET:
            balance.update(readings.dt, estimate.tilt.pitch, estimate.rates.pitch, readings.joint_positions)
        else:
            balance.fade(readings.dt)
        if not balance.offset:
            return stride, hold
        return balance.applied_to_stride(stride), hold._replace(positions=balance.applied_to(hold.positions))


class Lowered(OnFeet):
    """It goes down into the crouch."""

    def __init__(self, context: Context, reason: str) -> None:
        super().__init__(context, reason)
        duration = travel_time(STAND, CROUCH, context.parameters.supervisor.pose_speed)
        context.hold.start(crouch_on(context.gait.ground.slope.pitch), 1.0, duration)

    def wake(self) -> tuple[BaseMode, Answer]:
        return self.to(Mode.WAKING, "asked to wake"), Answer(True, "waking")

    @property
    def balances_pose(self) -> bool:
        return self.context.hold.share <= _DEEP

    @property
    def intended_lean(self) -> Floats:
        return slump_lean(self.context) or super().intended_lean


class GaitInCharge(OnFeet):
    """Standing, walking or stopping."""

    gait_in_charge, upper_body_rule = True, UpperBodyRule.FREE
    rest_reason = ""  # set while a stop is to end in a rest

    def __init__(self, context: Context, reason: str, obstacle: str = "") -> None:
        super().__init__(context, reason)
        self.obstacle = obstacle

    def react(self) -> BaseMode:
        if self.context.hazards.hangs and not self.context.hazards.falling:
            return self.to(Mode.LIFTED, "the feet carry no load", rest_reason=self.rest_reason)
        return super().react()
