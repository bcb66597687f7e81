"""Fits the soles to the floor: its slope, and the swing sole level with it however the body tilts."""

from __future__ import annotations

from nao_gait.coordinates import SolePose
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.numerics import clamp, lag_share
from nao_gait.parameters.balance import Balance
from nao_gait.signals import Estimate, Stride
from nao_gait.vectors import LEVEL, Tilt

_STEEPEST = 0.3  # rad
_MAX_LEVELLING = 0.25  # rad
_WEDGED = 0.4  # s after a stall in which the floor is followed only slowly
_FULL_LIFT = 0.008  # m of lift from which the sole is levelled in full


class SoleFit:
    def __init__(self) -> None:
        self.slope = LEVEL  # that the soles are fitted to
        self._followed, self._heading, self._wedged_for = LEVEL, 0.0, 0.0

    def follow(
        self,
        estimate: Estimate,
        p: Balance,
        stepping: bool,
        at_once: bool = False,
        stalled: bool = False,
        roughness: float = 0.0,
    ) -> None:
        """The estimated floor, but not each bump of it."""
        # Downhill, a toe against a wall feels like a floor that rises.
        self._wedged_for = _WEDGED if stalled and self.slope.pitch > 0.0 else self._wedged_for - estimate.dt
        learning, heading = (stepping and self._wedged_for <= 0.0) * p.sole_learning, estimate.odometry.heading
        followed, self._heading = self._followed.rotated(self._heading - heading), heading
        # A sole that tips sideways off a bump feels like a side slope, and fitting to that holds the other foot aloft.
        roll_share, pitch_share = (
            1.0 if at_once else lag_share(estimate.dt, 1.0 / (1.0 / p.slope_time + rate))
            for rate in (learning * (1.0 - roughness), learning)
        )
        error = (Tilt(*estimate.floor) if p.slopes else LEVEL) - followed
        self._followed = followed = followed + Tilt(error.roll * roll_share, error.pitch * pitch_share)
        size = followed.length
        fitted = min(size, 2.0 * (size - p.slope_threshold), _STEEPEST)  # whole from twice the threshold on
        self.slope = followed * (fitted / size) if fitted > 0.0 else LEVEL

    def fitted(self, estimate: Estimate, stride: Stride, p: Balance) -> Stride:
        soles = [stride.left_sole, stride.right_sole]
        side = LEFT if soles[LEFT].z > soles[RIGHT].z else RIGHT
        # It fades with the lift, so none of it is left at touchdown.
        if share := min((soles[side].z - soles[1 - side].z) / _FULL_LIFT, 1.0):
            x, y, z, roll, pitch, yaw = soles[side]
            roll -= (
                share * p.level_roll * clamp(estimate.tilt.roll - stride.torso.roll, -_MAX_LEVELLING, _MAX_LEVELLING)
            )
            leaning = clamp(estimate.tilt.pitch - stride.torso.pitch, -_MAX_LEVELLING, _MAX_LEVELLING)
            soles[side] = SolePose(x, y, z, roll, pitch - share * p.level_pitch * leaning, yaw)
        if self.slope:
            soles = [self._on_slope(sole) for sole in soles]
        return stride._replace(left_sole=soles[LEFT], right_sole=soles[RIGHT])

    def _on_slope(self, sole: SolePose) -> SolePose:
        x, y, z, roll, pitch, yaw = sole
        own = self.slope.rotated(-yaw)
        return SolePose(x, y, z + self.slope.roll * y - self.slope.pitch * x, roll + own.roll, pitch + own.pitch, yaw)
