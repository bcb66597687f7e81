"""Landing impedance (Liu 2015, chapter 6), in the form that position-controlled joints allow.

M e'' + B e' + K e = f - f_planned, and the sole is commanded e above its plan. An impact is over before the joints can
answer it, so f also holds the force of a cushion over the floor, whose height the force cells learn from each landing.
The spring's rest position follows a floor that those cells keep finding higher under one foot.
"""

from __future__ import annotations

from collections import deque
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from nao_gait.control.sill import Sill
from nao_gait.coordinates import SolePose
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT, SIDES
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import all_finite, approach, clamp, lag_share
from nao_gait.parameters import Parameters
from nao_gait.parameters.control import Landing
from nao_gait.signals import NO_FOOT, Estimate, Stride
from nao_gait.vectors import LEVEL, Tilt

_AT_REST = 2e-5  # m, far below an encoder step
_LIMIT_SPEED = 0.02  # m/s at which a change of `max_yield` takes effect
_TOUCH = 8.0  # N
_FLOOR_RANGE, _FLOOR_LEARNING = 0.015, 0.2  # m, and the share of each landing
_SOLE_MIDDLE = 0.02  # m ahead of the ankle
_MOST_BRAKED = 0.06  # m/s; stopping a faster foot would heat a calm walk more than its height saves
_MAX_TILT = 0.08  # rad


class _Row(NamedTuple):
    """What the next offset, or the next speed, gets from each of the present values."""

    per_offset: float
    per_speed: float
    per_force: float


@lru_cache(maxsize=256)
def _transition(mass: float, damping: float, stiffness: float, dt: float) -> list[_Row]:
    """The rows of [A | b] for a force held over `dt`. Exact, so stable at any stiffness."""
    system = np.array([[0.0, 1.0, 0.0], [-stiffness / mass, -damping / mass, 1.0 / mass], [0.0, 0.0, 0.0]])
    return [_Row(*row) for row in expm(system * dt)[:2].tolist()]


class Impedance:
    """One foot's mass, spring and damper."""

    def __init__(self) -> None:
        self.offset = 0.0  # m, upward
        self.speed = 0.0

    def update(self, force: float, dt: float, p: Landing, limit: float) -> float:
        if not force and abs(self.offset) < _AT_REST and self.speed * self.offset <= 0.0:
            self.offset = self.speed = 0.0
            return 0.0
        # To the millisecond, so that a jittering cycle still finds its matrix in the cache.
        rows = _transition(p.mass, p.damping, p.stiffness, max(round(dt * 1000), 1) / 1000)
        offset, speed = [r.per_offset * self.offset + r.per_speed * self.speed + r.per_force * force for r in rows]
        self.offset = clamp(offset, -limit, limit)
        self.speed = speed if offset == self.offset else 0.0
        return self.offset


class Touchdown:
    """Foresees when the landing foot will meet the floor, and how fast."""

    def __init__(self) -> None:
        self.floor = 0.0  # m: the clearance below at which the cells feel it, for the legs sag
        self._side, self._touched = NO_FOOT, True
        self._clearances: deque[float] = deque(maxlen=16)
        self._planned = 0.0
        self.sill = Sill()

    def force(self, estimate: Estimate, stride: Stride, offset: float, p: Landing) -> float:
        """Upward on a foot that would land hard, and downward on one that should have landed by now."""
        side, dt = stride.landing_foot, estimate.dt
        if side != self._side:
            self._side, self._touched = side, False
            self._clearances.clear()
        if self._touched:
            return 0.0
        swing, support = (
            (stride.left_sole, stride.right_sole) if side == LEFT else (stride.right_sole, stride.left_sole)
        )
        aside, lag = swing.y - support.y, round((delay := estimate.servos.delay) / dt)
        planned = swing.z - support.z - aside * support.roll + (swing.x - support.x) * support.pitch
        clearance = planned + offset + aside * (estimate.tilt.roll - stride.torso.roll + delay * estimate.rates.roll)
        closing = ((self._planned - planned) / dt if self._clearances else 0.0) - aside * estimate.rates.roll
        self._planned = planned
        self._clearances.append(clearance)
        felt = self._clearances[max(-1 - lag, -len(self._clearances))]  # what the leg is doing by now
        if estimate.foot_loads[side] > _TOUCH:
            self._touched = True
            self.sill.touch(estimate, stride)
            self.floor += _FLOOR_LEARNING * (clamp(felt, -_FLOOR_RANGE, _FLOOR_RANGE) - self.floor)
            return 0.0
        if felt < self.floor - p.cushion_height:
            return -p.probe_force
        excess = max(closing - p.soft_speed, 0.0) if clearance < self.floor + p.cushion_height else 0.0
        return p.cushion_damping * excess + stride.calm.straightness * p.tall_cushion * min(excess, _MOST_BRAKED)


class LandingController:
    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._feet, self._touchdown = (Impedance(), Impedance()), Touchdown()
        self._tilts = [LEVEL, LEVEL]  # by which each sole has given way
        self._limit = parameters.landing.max_yield

    def step(self, estimate: Estimate, stride: Stride) -> Stride:
        p, dt = self.parameters.landing, estimate.dt
        sensed = (*estimate.tilt, *estimate.rates, *estimate.foot_loads, *estimate.centres_of_pressure, *estimate.soles)
        if not all_finite((dt, *sensed, *stride.torso, *stride.left_sole, *stride.right_sole, *stride.planned_loads)):
            return stride  # a NaN would stay in the springs for good
        landing, force, torque = stride.landing_foot, 0.0, LEVEL  # the torque is about the roll and pitch axes
        if p.enabled and landing in SIDES:
            load, planned = estimate.foot_loads[landing], stride.planned_loads[landing]
            force = max(load - planned * WEIGHT - p.threshold, 0.0)
            force += self._touchdown.force(estimate, stride, self._feet[landing].offset, p)
            if load > _TOUCH and planned < 1.0:  # on an edge, before the ankle is needed for balance
                x, y = estimate.centres_of_pressure[2 * landing : 2 * landing + 2]
                torque = Tilt(y, _SOLE_MIDDLE - x) * ((1.0 - planned) * load)
        sill = self._touchdown.sill
        if landing == NO_FOOT and sum(estimate.foot_loads) < _TOUCH:  # it will be put down somewhere else
            sill.forget()
        sill.follow(dt, p.sill_share * p.enabled)
        if self._limit != p.max_yield:
            self._limit = approach(self._limit, p.max_yield, _LIMIT_SPEED * dt)
        soles, fading = [stride.left_sole, stride.right_sole], lag_share(dt, p.edge_time)
        for side in SIDES:
            foot, tilt, (x, y, z, roll, pitch, yaw) = self._feet[side], self._tilts[side], soles[side]
            own_force, own_torque = (force, torque) if side == landing else (0.0, LEVEL)
            if own_force or foot.offset:
                z += foot.update(own_force, dt, p, self._limit)
            if own_torque or tilt:
                tilt += (own_torque * p.edge_compliance - tilt) * fading
                size = tilt.length
                self._tilts[side] = tilt = (
                    LEVEL if size < _AT_REST else tilt * (_MAX_TILT / size) if size > _MAX_TILT else tilt
                )
            z += OUTWARD[side] * sill.height / 2.0
            soles[side] = SolePose(x, y, z, roll + tilt.roll, pitch + tilt.pitch, yaw)
        return stride._replace(left_sole=soles[LEFT], right_sole=soles[RIGHT])
