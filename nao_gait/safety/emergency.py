"""The guard's own way down, which needs nothing but the last command and the gyro."""

from __future__ import annotations

from nao_gait.model.joints import ANKLE_PITCH
from nao_gait.model.poses import CROUCH
from nao_gait.numerics import Floats, blend, clamp, lag_share, smoothstep
from nao_gait.signals import Targets

_SETTLE_TIME = 0.8  # s for the rocking to die down
_CROUCH_TIME = 2.0
_RELEASE_TIME = 0.5
_DAMPING = 0.03  # rad of ankle pitch per rad/s
_RATE_FILTER = 0.03  # s


class EmergencyCrouch:
    def __init__(self, start: Targets) -> None:
        self._start = start
        self._time = self._pitch_rate = 0.0

    def step(self, dt: float, gyro: Floats) -> Targets:
        self._time += dt
        self._pitch_rate += lag_share(dt, _RATE_FILTER) * (gyro[1] - self._pitch_rate)
        down = smoothstep((self._time - _SETTLE_TIME) / _CROUCH_TIME)
        released = clamp((self._time - _SETTLE_TIME - _CROUCH_TIME) / _RELEASE_TIME, 0.0, 1.0)
        pose = list(blend(self._start.positions, CROUCH, down))
        for ankle in ANKLE_PITCH:
            pose[ankle] += (1.0 - down) * _DAMPING * self._pitch_rate
        return Targets(tuple(pose), tuple(s * (1.0 - released) for s in self._start.stiffnesses))
