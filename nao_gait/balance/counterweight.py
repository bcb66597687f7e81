"""Moves the hips against the head and arms, so that the centre of mass stays where the gait expects it."""

from __future__ import annotations

import math

from nao_gait.coordinates import TorsoPose
from nao_gait.kinematics.spatial import Vector, from_euler, rotate, subtract
from nao_gait.kinematics.upper_body import NO_SHIFT, centre_shift
from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.poses import STAND
from nao_gait.numerics import approach, blend, blend_each, lag_share
from nao_gait.parameters.upper_body import UpperBody
from nao_gait.signals import Overlay, Readings, Stride

_CARRIED = 0.77  # m that the centre of mass moves for each metre of the hips, as the lower legs stay behind
_PER_LEAN = 0.079  # m likewise for each rad of the torso about the hips
# Arms that are held out also bend the hips forward, which the gait would take for a slope. Leaning back relieves them.
_BY_LEANING, _LEAN_TIME = 0.5, 0.5  # share of the shift, and s
_SMOOTHING = 0.04  # s; the shoulders may stop at once, but the body must not
_CORRECTION_TIME = 0.4  # s
_SINKING = 0.5  # m down for each metre that the hips move along
_FOR_SAG = 1.15  # the joints give way to the arms, which adds to their shift
_RETUNING = 0.3  # 1/s at which a changed gain takes effect
_NEGLIGIBLE = 1e-5  # m


class Counterweight:
    """It goes by the arms' commands, which the legs then follow with the same lag, and slowly by where they are."""

    def __init__(self) -> None:
        self._gain = 0.0
        self._lasting = 0.0  # m of the shift ahead that the torso leans against
        self._shift: Vector = NO_SHIFT
        self._correction: Vector = NO_SHIFT  # for arms that are soft, held back, or moved by someone else

    def update(self, overlay: Overlay, readings: Readings, on_feet: bool, p: UpperBody) -> None:
        is_taken = any(overlay.shares)
        planned = centre_shift(blend_each(STAND, overlay.positions, overlay.shares)) if is_taken else NO_SHIFT
        actual = centre_shift(readings.joint_positions) if on_feet else planned
        if planned is actual is self._shift is NO_SHIFT:
            return
        most = math.inf if self._shift is NO_SHIFT else _RETUNING * readings.dt
        self._gain = approach(self._gain, _FOR_SAG * p.counterweight / _CARRIED, most)
        share = lag_share(readings.dt, _CORRECTION_TIME)
        self._correction = blend(self._correction, subtract(actual, planned), share)
        wanted = [a + b for a, b in zip(planned, self._correction)]
        self._shift = blend(self._shift, wanted, lag_share(readings.dt, _SMOOTHING))
        self._lasting += lag_share(readings.dt, _LEAN_TIME) * (self._shift[0] - self._lasting)
        if max(map(abs, (*self._shift, *self._correction, self._lasting))) < _NEGLIGIBLE:
            self._shift = self._correction = NO_SHIFT

    def applied_to(self, stride: Stride) -> Stride:
        if self._shift is NO_SHIFT:
            return stride
        (x, y, z, roll, pitch), gain = stride.torso, self._gain
        ahead, aside, _ = rotate(from_euler(roll, pitch), self._shift)
        lean = -gain * _CARRIED * _BY_LEANING * self._lasting / _PER_LEAN
        # The hips sink a little, as the natural gait has no reach to spare.
        back = gain * (ahead - _BY_LEANING * self._lasting)
        x += NAO_LEG.hip_down * (math.sin(pitch + lean) - math.sin(pitch)) - back
        z += NAO_LEG.hip_down * (math.cos(pitch + lean) - math.cos(pitch)) - _SINKING * abs(back)
        return stride._replace(torso=TorsoPose(x, y - gain * aside, z, roll, pitch + lean))
