"""Tells from the knees whether the legs carry the robot, for when the force cells cannot."""

from __future__ import annotations

from nao_gait.model.joints import KNEE
from nao_gait.numerics import lag_share
from nao_gait.retired.plausibility.servo_model import ServoModel
from nao_gait.signals import Readings

_SMOOTHING = 0.1  # s
_SAGGING = 0.011  # rad, of both knees together; the stiffest robot's weight makes twice this
_BLIND_WALK = 0.7  # s for which a walk may go on without feeling the floor


class Bearing:
    """A foot whose shell rests on an edge feels nothing, but the weight still bends its knee beyond the target."""

    def __init__(self) -> None:
        self.bears = False
        self._model, self._sag, self._blind_for = ServoModel(), 0.0, 0.0

    def update(self, readings: Readings, walks_blind: bool) -> None:
        dt, (left, right) = readings.dt, KNEE
        (due,) = self._model.advance(dt, (readings.applied_positions[left] + readings.applied_positions[right],))
        sag = readings.joint_positions[left] + readings.joint_positions[right] - due
        self._sag += lag_share(dt, _SMOOTHING) * (sag - self._sag)
        self._blind_for = self._blind_for + dt if walks_blind else 0.0
        self.bears = self._sag > _SAGGING and self._blind_for < _BLIND_WALK
