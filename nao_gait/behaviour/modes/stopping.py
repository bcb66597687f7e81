"""The robot brakes and closes its feet."""

from __future__ import annotations

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode
from nao_gait.behaviour.mode_kinds import GaitInCharge
from nao_gait.signals import Answer, Mode

_MARGIN = 3.0  # s that a stop may take beyond its braking, for the last steps and a stumble


class Stopping(GaitInCharge, name=Mode.STOPPING):
    def __init__(self, context: Context, reason: str, obstacle: str = "") -> None:
        super().__init__(context, reason, obstacle)
        self._timeout = _MARGIN + context.gait.braking_time(context.parameters)

    def step(self) -> BaseMode:
        standing = self.context.gait.generator.standing
        if self.context.requests.any and not self.rest_reason:
            return self.to(Mode.WALKING, "following the request")
        if self.time > self._timeout or (standing and self.rest_reason):
            return self.to(Mode.RESTING, self.rest_reason or "the gait did not come to a stand")
        return self.to(Mode.STANDING, self.reason, obstacle=self.obstacle) if standing else self

    def wake(self) -> tuple[BaseMode, Answer]:
        self.rest_reason = ""
        return super().wake()

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        self.reason = self.rest_reason = self.rest_reason or reason
        return self, Answer(True, "resting")

    def stop(self, reason: str) -> tuple[BaseMode, Answer]:
        return self, Answer(True, "stopping")

    @property
    def takes_goals(self) -> bool:
        return not self.rest_reason
