"""The robot sits down on its bottom from the crouch, and stays so with its motors on."""

from __future__ import annotations

from nao_gait.balance.held_pose import PoseBalance
from nao_gait.behaviour.context import Context
from nao_gait.behaviour.get_up.motions import SITTING_DOWN
from nao_gait.behaviour.get_up.player import Player
from nao_gait.behaviour.mode import BaseMode, UpperBodyRule, joint_stiffnesses
from nao_gait.behaviour.modes.lowering import Lowering
from nao_gait.behaviour.postures import Posture
from nao_gait.behaviour.transition import Transition
from nao_gait.numerics import Floats, clamp
from nao_gait.safety.lying import Lie, lie_of
from nao_gait.signals import TRY_AGAIN, Answer, Mode

_RELEASE_TIME = 1.0  # s
_TIPPED = 0.3  # s for which it has to seem so


class Sitting(BaseMode, name=Mode.SITTING):
    """Halfway down there is no safer place than the end. So a stop or a rest lets it finish."""

    def __init__(self, context: Context, reason: str, is_seated: bool = False) -> None:
        super().__init__(context, reason)
        context.gait.restart(context.parameters)
        motion = SITTING_DOWN[-1:] if is_seated else SITTING_DOWN
        self._player = Player(motion, context.readings.applied_positions, context.estimate.tilt, 1.0)
        context.hold, context.pose_balance = Transition(self._player.pose, 1.0), PoseBalance()
        self._rests, self._released, self._tipped_for = False, 0.0, 0.0

    def react(self) -> BaseMode:
        return self.unless_it_must_rest()

    def step(self) -> BaseMode:
        context, player = self.context, self._player
        joints, estimate = context.readings.joint_positions, context.estimate
        if not player.done:
            player.step(estimate, joints)
            context.hold = Transition(player.pose, 1.0)
            return Lowering(context, f"could not sit down, as {player.failure}") if player.failure else self
        self._tipped_for = 0.0 if lie_of(joints, estimate.tilt) is Lie.SITTING else self._tipped_for + estimate.dt
        if self._tipped_for > _TIPPED:
            return Lowering(context, "it has been tipped over")
        if not self._rests:
            self.posture, self.upper_body_rule = Posture.SIT, UpperBodyRule.FREE
        elif not any(context.overlay.shares):  # arms that dropped from wherever they are could pull it over
            self._released += estimate.dt / _RELEASE_TIME
        return self.to(Mode.LIMP, self.reason) if self._released >= 1.0 else self

    def towards(self, posture: Posture) -> BaseMode:
        return self.get_up()[0] if posture is not Posture.SIT else self

    def wake(self) -> tuple[BaseMode, Answer]:
        return self.get_up()

    def get_up(self) -> tuple[BaseMode, Answer]:
        if not self.posture:
            return self, Answer(False, f"the robot is sitting down; {TRY_AGAIN}")
        return self.to(Mode.GETTING_UP, "asked to get up", lie=Lie.SITTING), Answer(True, "getting up")

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        if not self._rests:
            self.reason, self._rests, self.posture = reason, True, None
            self.name, self.upper_body_rule = Mode.RESTING, UpperBodyRule.RETURNS
        return self, Answer(True, "resting, seated")

    @property
    def stiffnesses(self) -> Floats:
        share = clamp(1.0 - self._released, 0.0, 1.0)
        return joint_stiffnesses(share, share)
