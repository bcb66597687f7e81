"""Finds how much higher the floor is under one foot than under the other."""

from __future__ import annotations

from nao_gait.kinematics.spatial import subtract
from nao_gait.model.joints import LEFT, OUTWARD
from nao_gait.numerics import approach, clamp
from nao_gait.signals import Estimate, Stride

_LEARNING = 0.3  # share of each landing
_HIGHEST = 0.025  # m
_DOUBT = 0.003  # m; a crooked IMU shows as much on a level floor
_EVEN = 0.02  # m by which two steps may differ in width; side steps rock unevenly, and tell nothing
_SPEED = 0.05  # m/s


class Sill:
    """When a landing foot first feels force, both soles are on the floor, so their heights are the floor's.

    A foot rocks onto its edge, which is alike on both sides, and so averages out over a stride.
    """

    def __init__(self) -> None:
        self.height = 0.0  # m by which the left sole is commanded above the right one
        self._felt = self._width = 0.0

    def touch(self, estimate: Estimate, stride: Stride) -> None:
        side, soles = stride.landing_foot, estimate.soles
        ahead, aside, up = subtract(soles.of(side), soles.of(1 - side))
        _, _, _, roll, pitch, _ = stride.right_sole if side == LEFT else stride.left_sole  # the slope is allowed for
        width, self._width = self._width, abs(stride.left_sole.y - stride.right_sole.y)
        felt = OUTWARD[side] * (up - roll * aside + pitch * ahead) if abs(self._width - width) < _EVEN else 0.0
        self._felt += _LEARNING * (clamp(felt, -_HIGHEST, _HIGHEST) - self._felt)

    def forget(self) -> None:
        self._felt = 0.0

    def follow(self, dt: float, share: float) -> None:
        self.height = approach(self.height, share * (self._felt - clamp(self._felt, -_DOUBT, _DOUBT)), _SPEED * dt)
