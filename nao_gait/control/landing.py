"""Landing impedance (Liu 2015, chapter 6), in the form that position-controlled joints allow.

M e'' + B e' + K e = f - f_planned, and the sole is commanded e above its plan.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy.linalg import expm

from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats, approach, clamp
from nao_gait.parameters import Parameters
from nao_gait.parameters.control import Landing
from nao_gait.signals import NO_FOOT, Estimate, Stride

_AT_REST = 2e-5  # m, far below an encoder step
_LIMIT_SPEED = 0.02  # m/s at which a change of `max_yield` takes effect


@lru_cache(maxsize=256)
def _transition(mass: float, damping: float, stiffness: float, dt: float) -> Floats:
    """The rows of [A | b] for a force held over `dt`. Exact, so stable at any stiffness."""
    system = np.array([[0.0, 1.0, 0.0], [-stiffness / mass, -damping / mass, 1.0 / mass], [0.0, 0.0, 0.0]])
    return tuple(expm(system * dt)[:2].ravel().tolist())


class Impedance:
    """One foot's mass, spring and damper."""

    def __init__(self) -> None:
        self.offset = 0.0  # m, upward
        self.speed = 0.0

    def update(self, force: float, dt: float, p: Landing, limit: float) -> float:
        if not force and self.offset < _AT_REST and self.speed <= 0.0:
            self.offset = self.speed = 0.0
            return 0.0
        # To the millisecond, so that a jittering cycle still finds its matrix in the cache.
        a, b, c, d, e, f = _transition(p.mass, p.damping, p.stiffness, max(round(dt * 1000), 1) / 1000)
        offset = a * self.offset + b * self.speed + c * force
        speed = d * self.offset + e * self.speed + f * force
        self.offset = clamp(offset, 0.0, limit)
        self.speed = speed if offset == self.offset else 0.0
        return self.offset


class LandingController:
    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._feet = (Impedance(), Impedance())
        self._limit = parameters.landing.max_yield

    def step(self, estimate: Estimate, stride: Stride) -> Stride:
        p = self.parameters.landing
        landing, excess = stride.landing_foot, 0.0
        if p.enabled and landing != NO_FOOT:
            excess = max(estimate.foot_loads[landing] - stride.planned_loads[landing] * WEIGHT - p.threshold, 0.0)
        if self._limit != p.max_yield:
            self._limit = approach(self._limit, p.max_yield, _LIMIT_SPEED * estimate.dt)
        soles = [stride.left_sole, stride.right_sole]
        for side, foot in enumerate(self._feet):
            force = excess if side == landing else 0.0
            if force or foot.offset:
                x, y, z, roll, pitch, yaw = soles[side]
                soles[side] = (x, y, z + foot.update(force, estimate.dt, p, self._limit), roll, pitch, yaw)
        return Stride(stride.torso, soles[LEFT], soles[RIGHT], stride.planned_loads, stride.landing_foot)
