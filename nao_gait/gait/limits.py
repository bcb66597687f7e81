"""Speed and acceleration limits, for all generators."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache

from nao_gait.numerics import approach, blend, clamp
from nao_gait.parameters.gait import Limits
from nao_gait.signals import Velocity

_HUGE = 100.0
_SAFE_TO_FREEZE = {"forward": 0.17, "backward": 0.07, "sideways": 0.08, "turn": 0.5, "blend": 1.3}
_HALVING_TRIP = 0.05  # s; a late walk pitches more, and a frozen one falls forward
_USUAL_TIME = 2.0  # s
_SHRINKING, _GROWING, _LEAST_SHARE = 0.4, 0.02, 0.7  # per s, per s, and of the limits


@lru_cache(maxsize=8)
def capped(limits: Limits, forward: float, backward: float, sideways: float, turn: float, agility: float) -> Limits:
    """With no speed above these, and with this share of each acceleration."""
    speeds = {"forward": forward, "backward": backward, "sideways": sideways, "turn": turn}
    rates = ("acceleration", "braking", "sideways_acceleration", "turn_acceleration")
    lowered = {name: min(speed, getattr(limits, name)) for name, speed in speeds.items()}
    return replace(limits, **lowered, **{name: agility * getattr(limits, name) for name in rates})


@lru_cache(maxsize=8)
def safe_to_freeze(limits: Limits, round_trip: float) -> Limits:
    """Those at which the robot stays up if its joints stop in mid-step."""
    most = _SAFE_TO_FREEZE | {"forward": _SAFE_TO_FREEZE["forward"] / (1.0 + round_trip / _HALVING_TRIP)}
    return replace(limits, **{name: min(getattr(limits, name), value) for name, value in most.items()})


def effort(velocity: Velocity, limits: Limits) -> float:
    """1 on the limits, less inside them."""
    ahead = velocity.x / limits.forward if velocity.x > 0.0 else -velocity.x / limits.backward
    aside, turn, power = abs(velocity.y) / limits.sideways, abs(velocity.yaw) / limits.turn, limits.blend
    return math.pow(ahead**power + aside**power + turn**power, 1.0 / power)


def limit_speed(request: Velocity, limits: Limits, share: float = 1.0) -> Velocity:
    """Scale a finite request into this share of the limits. All axes shrink alike, so the path keeps its shape."""
    x, y, yaw = request
    size = max(abs(x), abs(y), abs(yaw))
    if size > _HUGE:  # its powers could overflow
        x, y, yaw = x / size * _HUGE, y / size * _HUGE, yaw / size * _HUGE
    excess = effort(Velocity(x, y, yaw), limits) / share
    return request if excess <= 1.0 else Velocity(x / excess, y / excess, yaw / excess)


def accelerate(current: Velocity, request: Velocity, duration: float, limits: Limits) -> Velocity:
    """The velocity nearest the request that `duration` seconds allow."""
    gain = limits.acceleration if request.x >= 0.0 else min(limits.acceleration, limits.backward_acceleration)
    if current.x * request.x < 0.0:  # a reversal brakes first, and spends the rest of the time gaining speed
        gaining = duration - abs(current.x) / limits.braking
        x = (
            approach(0.0, request.x, gain * gaining)
            if gaining > 0.0
            else approach(current.x, 0.0, limits.braking * duration)
        )
    else:
        rate = gain if abs(request.x) > abs(current.x) else limits.braking
        x = approach(current.x, request.x, rate * duration)
    y = approach(current.y, request.y, limits.sideways_acceleration * duration)
    yaw = approach(current.yaw, request.yaw, limits.turn_acceleration * duration)
    return _braking_first(current, Velocity(x, y, yaw), limits.overlap * max(effort(request, limits), 1.0), limits)


def _braking_first(current: Velocity, wanted: Velocity, most_effort: float, limits: Limits) -> Velocity:
    """From a sprint into side steps, the new axis would be at its limit while the old one is still near its own."""
    if effort(wanted, limits) <= most_effort:
        return wanted
    braked = [clamp(new, min(old, 0.0), max(old, 0.0)) for old, new in zip(current, wanted)]
    share = 0.0
    for halving in range(1, 7):
        if effort(Velocity(*blend(braked, wanted, share + 0.5**halving)), limits) <= most_effort:
            share += 0.5**halving
    return Velocity(*blend(braked, wanted, share))


class Governor:
    """Lowers the top speeds while the body pitches, so that a worn robot or a bad floor gets a pace it can keep."""

    def __init__(self) -> None:
        self.share = 1.0
        self._usual: float | None = None  # an error that lasts is a slope or a bias

    def observe(self, dt: float, pitch_error: float, steady: float) -> None:
        usual = pitch_error if self._usual is None else self._usual
        self._usual = usual + (pitch_error - usual) * dt / _USUAL_TIME
        if abs(pitch_error - usual) > steady:
            self.share = max(self.share - _SHRINKING * dt, _LEAST_SHARE)
        elif self.share < 1.0:
            self.share = min(self.share + _GROWING * dt, 1.0)
