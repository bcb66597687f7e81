"""On two flat feet the legs tell the torso's motion exactly, so that even a small disagreement is a finding."""

from __future__ import annotations

import math
from operator import mul

from nao_gait.kinematics.spatial import Vector
from nao_gait.numerics import GRAVITY, Floats, blend
from nao_gait.retired.plausibility.legs import LegMotion
from nao_gait.retired.plausibility.situation import Situation

_SETTLED = 0.4  # s on two flat feet
_QUIET, _MOTION_TIME = 0.28, 0.15  # rad/s and s; in quicker motion, as of a rise, the soles slip
_FIRST_LOOK = 0.3  # s from which the gyro's bias is first taken
_SMOOTHING = 0.06  # s
_DRIFT = 0.045  # rad/s that the gyro shows and the legs do not
_DRIFT_TIME, _DRIFT_ANGLE = 0.15, 0.055  # s and rad for which it has to
_SHIFT, _SHIFT_TIME = 0.06, 0.35  # rad that the accelerometer alone shows, and for how many s
_MIRRORED = 0.5  # share of the drift that twice the legs' own motion has to explain; a learnt bias hides some of it
_NONE = (0.0, 0.0, 0.0)


class StandingWatch:
    def __init__(self) -> None:
        self.bias: Vector = _NONE  # of the gyro, as learnt
        self.jump: Vector = ()  # by which that has just changed, for one cycle
        self.mirrors_the_legs = False  # whether that jump is as if the pitch rate had the wrong sign
        self.shifted = False  # whether the accelerometer has left the other two
        self.agreed_for = 0.0  # s
        self._standing_for = self._learnt_for = self._drifting_for = self._shifted_for = 0.0
        self._pitched = 0.0  # rad, by the legs, while the gyro drifts
        self._motion = 0.0  # rad/s of the torso against the soles
        self._drift: Vector = _NONE  # the gyro's rates less the legs'
        self._drifted: Floats = (0.0, 0.0)  # its sum, as a change of the vertical's x and y
        self._floor: Floats = (0.0, 0.0)  # the accelerometer's vertical less the legs'
        self._steady_floor: Floats = self._floor

    def interrupt(self) -> None:
        self._standing_for = 0.0

    def update(self, gyro: Vector, acceleration: Vector, legs: LegMotion, now: Situation) -> None:
        dt, self.jump, self.shifted = now.dt, (), False
        self._motion += min(dt / _MOTION_TIME, 1.0) * (math.hypot(*legs.rates) - self._motion)
        is_quiet = legs.both_flat and not now.stepping and self._motion < _QUIET
        self._standing_for = self._standing_for + dt if is_quiet else 0.0
        if not self._standing_for:
            self.agreed_for = self._drifting_for = self._shifted_for = 0.0
            return
        share, normal = min(dt / _SMOOTHING, 1.0), legs.floor_normal
        unexplained = [rate - bias - own for rate, bias, own in zip(gyro, self.bias, legs.rates)]
        self._drift = drift = blend(self._drift, unexplained, share)
        felt = acceleration[0] / GRAVITY - normal[0], acceleration[1] / GRAVITY - normal[1]
        self._floor = blend(self._floor, felt, share)
        if self._learnt_for < _FIRST_LOOK:
            self._learnt_for += dt
            self.bias = tuple(bias + rate * dt / self._learnt_for for bias, rate in zip(self.bias, unexplained))
            self._drift = _NONE
        if self._standing_for < _SETTLED:  # a mean, as the robot may yet be swaying, or moving its arms
            self._steady_floor = blend(self._steady_floor, felt, dt / self._standing_for)
            return
        moved = math.dist(self._floor, self._steady_floor)
        twist = sum(map(mul, drift, normal))  # soles slip about the vertical, which is not the z of a leaning torso
        roll, pitch = drift[0] - twist * normal[0], drift[1] - twist * normal[1]
        if math.hypot(roll, pitch) > _DRIFT:
            self._pitched += legs.rates[1] * dt
            self._follow_drift(dt, roll, pitch)
            return
        self._drifting_for, self._drifted, self._pitched = 0.0, (0.0, 0.0), 0.0
        self._shifted_for = self._shifted_for + dt if moved > _SHIFT else 0.0
        self.shifted, self.agreed_for = self._shifted_for > _SHIFT_TIME, self.agreed_for + dt
        if not (self._shifted_for and now.driven):
            self._steady_floor = blend(self._steady_floor, self._floor, dt / 0.4)
            learnt = drift if abs(twist) < _DRIFT or not now.driven else _NONE
            self.bias = tuple(bias + rate * dt / 3.0 for bias, rate in zip(self.bias, learnt))

    def _follow_drift(self, dt: float, roll: float, pitch: float) -> None:
        """A floor that tips turns the gyro too, but then gravity moves with it."""
        x, y = self._drifted
        self._drifting_for, self._drifted = self._drifting_for + dt, (x - pitch * dt, y + roll * dt)
        self.agreed_for = self._shifted_for = 0.0
        angle, moved = math.hypot(*self._drifted), math.dist(self._floor, self._steady_floor)
        if self._drifting_for > _DRIFT_TIME and angle > _DRIFT_ANGLE and moved < 0.4 * angle:
            self.mirrors_the_legs = 2.0 * self._pitched * self._drifted[0] > _MIRRORED * angle**2
            self.jump, self._drift = (roll, pitch, 0.0), _NONE
            self.bias = self.bias[0] + roll, self.bias[1] + pitch, self.bias[2]
        elif moved > 0.4 * _DRIFT_ANGLE and moved > 0.6 * angle:
            self._standing_for = 0.0
