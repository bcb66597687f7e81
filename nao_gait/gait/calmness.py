"""How calm the default walk can afford to be.

Bent knees carry the weight on a long lever, and quick steps throw the legs to and fro, and both heat the motors. So
the calm walk is tall, with slow and smooth steps. It is as brisk as its parameters say only when it has to be.
"""

from __future__ import annotations

import math
from dataclasses import fields, replace

from nao_gait.numerics import clamp, lag_share
from nao_gait.parameters import SPECS, Parameters
from nao_gait.parameters.calm import Calm
from nao_gait.parameters.gait import Reactive
from nao_gait.signals import CalmState, Estimate, Velocity

_BACKWARD, _SIDEWAYS, _TURNING = 1.5, 2.0, 0.25  # m/s forward that ask as much as one m/s or rad/s of these
_FADING = 0.12  # m/s beyond `calm.speed` at which no calm is left, and by which warm joints raise both
_LEVEL, _STEEP = 0.03, 0.07  # rad
_SAGGING, _ASIDE = 0.1, 0.04  # slack, and m/s, from which hips sag so that a low step aside does not leave the floor
_RISE_TIME, _WARY_TIME = 1.2, 1.0  # s from brisk to calm, and before that after a push
_TALLEST = 0.238  # m of the hips, at which the legs still reach a step
_STRAIGHT = 0.248  # m of the hips on straight legs
_SETTLED = 1e-6  # m
_SCALED = [field.name.removesuffix("_factor") for field in fields(Calm) if field.name.endswith("_factor")]


def _pace(velocity: Velocity) -> float:
    return math.hypot(max(velocity.x, -_BACKWARD * velocity.x), _SIDEWAYS * velocity.y, _TURNING * velocity.yaw)


def affordable(asked: Velocity, made: Velocity, estimate: Estimate, roughness: float, warmth: float, p: Calm) -> float:
    """The share of the calm that the speed, the floor and the servos leave."""
    by_speed = 1.0 + warmth - (max(_pace(asked), _pace(made)) - p.speed) / _FADING
    by_slope = (_STEEP - math.hypot(*estimate.floor)) / (_STEEP - _LEVEL)
    by_sag = 1.0 - estimate.servos.slack / _SAGGING * min(abs(asked.y) / _ASIDE, 1.0)
    return p.share * clamp(min(by_speed, by_slope, by_sag, 1.0 - roughness), 0.0, 1.0)


class Calmness:
    """It comes slowly, and goes at once."""

    def __init__(self) -> None:
        self.share = 0.0  # of the way from the brisk walk to the calm one
        self.rise = 0.0  # m of the hips
        self.state = CalmState()
        self._wary_for = 0.0

    def update(self, dt: float, most: float, margins: tuple[float, float] | None, hip_height: float, p: Calm) -> None:
        """`margins` are the running step's, ahead and aside, and `hip_height` is the stance's."""
        is_threatened = margins and (margins[0] < p.margin or margins[1] < 0.0)
        self._wary_for = _WARY_TIME if is_threatened else self._wary_for - dt
        self.share = min(self.share + dt / _RISE_TIME, most if self._wary_for <= 0.0 else 0.0)
        if self.share or self.rise or self.state.share:
            wanted = self.share * clamp(_TALLEST - hip_height, 0.0, p.rise)
            self.rise += lag_share(dt, p.sink_time) * (wanted - self.rise)
            self.rise = self.rise if wanted or self.rise > _SETTLED else 0.0
            # The weight's lever about a knee grows with the root of how far the hips are below their highest.
            self.state = CalmState(self.share, 1.0 - math.sqrt(max(1.0 - self.rise / (_STRAIGHT - hip_height), 0.0)))

    def shape(self, parameters: Parameters) -> Reactive:
        """The parameters for a step that begins now."""
        brisk = parameters.reactive
        if not self.share:
            return brisk
        changes = {}
        for name in _SCALED:
            factor = 1.0 + self.share * (getattr(parameters.calm, f"{name}_factor") - 1.0)
            changes[name] = clamp(factor * getattr(brisk, name), *SPECS[f"reactive.{name}"].bounds or ())
        return replace(brisk, **changes)
