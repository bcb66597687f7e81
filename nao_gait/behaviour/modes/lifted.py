"""Someone has picked the robot up, so it holds its legs still."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode, UpperBodyRule
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import LEGS
from nao_gait.model.poses import STAND
from nao_gait.safety.hazards import lean
from nao_gait.signals import STILL, Answer, Mode

_LYING = 1.0  # rad
_MOVE_TIME = 0.08  # s for the legs to go from mid-step to the stand


class Lifted(BaseMode, name=Mode.LIFTED):
    upper_body_rule = UpperBodyRule.FREE

    def __init__(self, context: Context, reason: str, rest_reason: str = "") -> None:
        """With a `rest_reason`, the robot was on its way to a rest, and goes on with that."""
        super().__init__(context, reason)
        self._rest_reason = rest_reason
        context.gait.restart(context.parameters)
        stride, stand = context.gait.generator.step(context.estimate, STILL, context.parameters), list(STAND)
        torso, left, right = map(Transform.from_pose, stride[:3])
        stand[LEGS] = solve_world(torso, left, right).angles
        context.hold_still()
        context.hold.start(tuple(stand), 1.0, _MOVE_TIME)

    def react(self) -> BaseMode:
        """Hands hold it at any slant. It falls only once it is laid down, or topples on its feet."""
        context = self.context
        if not context.hazards.hangs or lean(context.estimate.tilt) > _LYING:
            return super().react()
        return self.unless_it_must_rest()

    def step(self) -> BaseMode:
        if self._rest_reason and self.context.hold.overtime >= 0.0:
            return self.to(Mode.RESTING, self._rest_reason)
        return self.to(Mode.WAKING, "put down", put_down=True) if self.context.hazards.put_down else self

    def wake(self) -> tuple[BaseMode, Answer]:
        self._rest_reason = ""
        return super().wake()
