"""An idle robot's stand: nearly straight knees, the weight close to the ankles, and no strain between the legs."""

from __future__ import annotations

import math
from collections.abc import Callable

from nao_gait.balance.relief import Relief
from nao_gait.coordinates import SolePose, TorsoPose
from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.joints import OUTWARD, SIDES
from nao_gait.numerics import Floats, approach, clamp, smoothstep
from nao_gait.parameters.upper_body import Stand
from nao_gait.signals import Estimate, Readings, Stride

_RISE_TIME, _DROP_TIME, _REST_TIME = 1.5, 0.6, 1.5  # s into the cool stand; out of it for a step; and for a rest
_LOW_ENOUGH = 0.5  # of the way up, below which a walk may begin
_LEAN = 0.04  # rad, at which the upper body balances over the hips
_HIPS_AHEAD = 0.0105  # m by which the centre of mass is then ahead with the hips over the ankles, sag included
_CARRIED = 0.75  # m that the centre of mass moves for each metre of the hips
_RETUNING = 0.01  # m/s or rad/s at which a changed parameter takes effect
_NEAR_ENOUGH = 0.002  # m; chasing less would keep the motors working against the gears' friction
_TRIMMED, _MAX_TRIM = 0.004, 0.012  # m of the weight's error that is taken out in each second, and in all


class CoolStand:
    def __init__(self) -> None:
        self.share = 0.0  # of the way from the gait's stance
        self._phase = self._idle_for = 0.0
        self._trim = 0.0  # m that the hips move to make up for sag, play and a load
        self._relief = Relief()
        self._balance_point = self._hip_height = self._max_relief = 0.0  # the parameters, as they are in force

    @property
    def lets_walk(self) -> bool:
        return self.share < _LOW_ENOUGH

    @property
    def offsets(self) -> Floats:
        return tuple((self.share * self._relief.offsets).tolist())

    def update(self, readings: Readings, estimate: Estimate, idle: bool, p: Stand, hurry: bool) -> None:
        dt = readings.dt
        most = _RETUNING * dt if self.share else math.inf
        self._balance_point = approach(self._balance_point, p.balance_point, most)
        self._hip_height = approach(self._hip_height, p.hip_height, most)
        self._max_relief = approach(self._max_relief, p.max_relief, most)
        self._idle_for = self._idle_for + dt if idle and p.cool else 0.0
        if self._idle_for >= p.idle_time:
            self._phase = approach(self._phase, 1.0, dt / _RISE_TIME)
            if self._phase == 1.0:
                self._relief.update(readings, self._max_relief)
                error = self._balance_point + (estimate.soles.left_x + estimate.soles.right_x) / 2.0
                error -= clamp(error, -_NEAR_ENOUGH, _NEAR_ENOUGH)
                self._trim = clamp(self._trim + dt * clamp(error, -_TRIMMED, _TRIMMED), -_MAX_TRIM, _MAX_TRIM)
        elif self._phase:
            self._phase = approach(self._phase, 0.0, dt / (_DROP_TIME if hurry and not idle else _REST_TIME))
            if not self._phase:
                self._relief, self._trim = Relief(), 0.0
        self.share = smoothstep(self._phase)

    def upright(self, stride: Stride, plain_torso: Callable[[], Floats]) -> Stride:
        """With the torso over the ankles. What the reflexes have added to its plain pose stays."""
        if not self.share:
            return stride
        (x, y, z, roll, pitch), share, stance = stride.torso, self.share, TorsoPose(*plain_torso())
        hips_ahead = (self._balance_point - _HIPS_AHEAD) / _CARRIED + self._trim
        x += share * (hips_ahead + NAO_LEG.hip_down * math.sin(_LEAN) - stance.x)
        return stride._replace(torso=TorsoPose(x, y, z, roll, pitch + share * (_LEAN - stance.pitch)))

    def raised(self, stride: Stride) -> Stride:
        """With the knees straightened, over soles that are fitted to the floor."""
        if not self.share:
            return stride
        x, y, z, roll, pitch = stride.torso
        soles = stride.left_sole, stride.right_sole
        highest = min(_highest((x, y, roll, pitch), side, soles[side], self._hip_height) for side in SIDES)
        return stride._replace(torso=TorsoPose(x, y, z + self.share * max(highest - z, 0.0), roll, pitch))


def _highest(torso: Floats, side: int, sole: SolePose, hip_height: float) -> float:
    """The torso's height at which this leg is as long as in the plain cool stand, whatever the slope or the lean."""
    (x, y, roll, pitch), out = torso, OUTWARD[side] * NAO_LEG.hip_out
    ahead = x - NAO_LEG.hip_down * math.sin(pitch) - sole.x - NAO_LEG.ankle_height * math.sin(sole.pitch)
    aside = y + out + NAO_LEG.hip_down * math.sin(roll) - sole.y + NAO_LEG.ankle_height * math.sin(sole.roll)
    leg = math.sqrt(max((hip_height - NAO_LEG.ankle_height) ** 2 - ahead**2 - aside**2, 0.0))
    return sole.z + NAO_LEG.ankle_height + leg + NAO_LEG.hip_down * math.cos(pitch) - out * math.sin(roll)
