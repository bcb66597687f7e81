"""The robot stiffens in the pose that it has, and rises into the gait's stance."""

from __future__ import annotations

from collections.abc import Sequence

from nao_gait.balance.held_pose import PoseBalance
from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode, UpperBodyRule
from nao_gait.behaviour.mode_kinds import OnFeet, slump_lean
from nao_gait.behaviour.transition import travel_time
from nao_gait.model.poses import CROUCH, DEEP_SLUMP, STAND, UNSLUMP
from nao_gait.numerics import Floats
from nao_gait.safety.hazards import floor_slope, is_slumped
from nao_gait.signals import Mode

_BOWED = 0.3  # rad of lean against the soles
_UNBOWING_TIME = 1.2  # s
_STILL_TIME = 0.35  # s of holding the pose, in which the gyro's bias is measured
_PUT_DOWN_TIME = 0.8  # s for the balance control to come back, and for hands to let go


def _out_of_a_slump(joint_positions: Floats, tilt: Floats) -> Sequence[tuple[Floats, float]]:
    """Poses with their seconds. Knees that straightened under a bowed torso would tip the robot onto its head."""
    lean = tilt[1] - floor_slope(joint_positions, tilt)[1]
    if lean > DEEP_SLUMP:
        return UNSLUMP
    return [(CROUCH, _UNBOWING_TIME)] if lean > _BOWED and is_slumped(joint_positions, tilt) else ()


class Waking(OnFeet, name=Mode.WAKING):
    def __init__(self, context: Context, reason: str, put_down: bool = False) -> None:
        """A robot that has been `put_down` is in its stance already."""
        super().__init__(context, reason)
        self.upper_body_rule = UpperBodyRule.FREE if put_down else UpperBodyRule.WAITS
        if put_down:
            context.hold.start(context.hold.pose, 0.0, _PUT_DOWN_TIME)
        else:
            self._rise()

    def _rise(self) -> None:
        context = self.context
        readings, estimate, parameters = context.readings, context.estimate, context.parameters
        context.gait.restart(parameters)
        context.gait.ground.follow(estimate, parameters.balance, stepping=False, at_once=True)

        waypoints = _out_of_a_slump(readings.joint_positions, estimate.tilt)
        start, context.pose_balance = context.hold_still(), PoseBalance()
        last = waypoints[-1][0] if waypoints else start
        moves = [(pose, 1.0, seconds) for pose, seconds in waypoints]
        moves.append((last, 0.0, travel_time(last, STAND, parameters.supervisor.pose_speed)))
        context.hold.follow(moves, _STILL_TIME)

    def step(self) -> BaseMode:
        return self.to(Mode.STANDING, "awake") if self.context.hold.overtime >= 0.0 else self

    @property
    def balances_pose(self) -> bool:
        return True

    @property
    def intended_lean(self) -> Floats:
        return slump_lean(self.context) or super().intended_lean
