"""Picks the mildest strategy that saves a standing robot, in one plane, and carries it out by position."""

from __future__ import annotations

from dataclasses import replace

from nao_gait.balance.strategies import BangBang, Flywheel
from nao_gait.estimation.centre_of_mass import OMEGA, predicted
from nao_gait.numerics import approach, clamp, lag_share
from nao_gait.parameters.balance import Balance
from nao_gait.signals import Strategy

_MOVING = 0.06  # m/s; a robot that only seems to lean, by a biased IMU, does not move
_RETURN_SPEED = 0.5  # rad/s
_SHIFT_TIME = 0.03  # s
_MAX_SHIFT = 0.02  # m
_QUIET = 0.006  # m of the ZMP that the PD law may ask without an answer


class StandingPlane:
    def __init__(self, model: Flywheel) -> None:
        self.strategy, self.margin = Strategy.ANKLE, 0.0
        self.shift = self.turn = 0.0  # of the hips in m, and of the upper body in rad; positive with the push
        self._model = model
        self._profile: BangBang | None = None
        self._time = self._start = 0.0

    def update(
        self, dt: float, capture_point: float, speed: float, support: tuple[float, float], delay: float, p: Balance
    ) -> None:
        """The capture point and the support's two edges are from the centre of mass."""
        low, high = support
        coming = predicted(capture_point, low, high, delay)
        self.strategy, self.margin = Strategy.ANKLE, min(coming - low, high - coming)
        if self.margin < 0.0 and abs(speed) > _MOVING and speed * (coming - high) > 0.0:
            self._beyond_the_ankles(coming, support, p)
        elif self._profile:
            self.strategy = Strategy.COMBINED

        # A stiff ankle moves the ZMP by pulling the hips the other way. The law is 7.18's damping part.
        asked = clamp(p.ankle_damping * speed / OMEGA**2, low, high)
        wanted = -p.ankle_yield * (asked - clamp(asked, -_QUIET, _QUIET))
        self.shift += lag_share(dt, _SHIFT_TIME) * (clamp(wanted, -_MAX_SHIFT, _MAX_SHIFT) - self.shift)
        self._turn(dt)

    def relax(self, dt: float) -> None:
        """While the feet do the balancing."""
        self.shift = approach(self.shift, 0.0, 0.1 * dt)
        self._profile = None  # its second half would undo what the step gains
        self._turn(dt)

    def _beyond_the_ankles(self, coming: float, support: tuple[float, float], p: Balance) -> None:
        low, high = self._model.angles
        model = replace(self._model, sole=support, torque=p.hip_torque, angles=(low * p.hip_range, high * p.hip_range))
        low, high = model.combined_bounds(self._start if self._profile else self.turn) if p.hips else support
        self.margin = min(coming - low, high - coming)
        self.strategy = Strategy.COMBINED if self.margin >= 0.0 else Strategy.STEP
        if p.hips and not self._profile and (self.margin >= 0.0 or not p.stepping):
            # The joints lag the profile, so one that would just suffice falls short.
            aim = coming + (p.hip_surplus - 1.0) * (coming - clamp(coming, *support))
            self._profile, self._time, self._start = model.combined(aim, self.turn)[1], 0.0, self.turn

    def _turn(self, dt: float) -> None:
        if self._profile:
            self._time += dt
            self.turn = self._start + self._profile.turn_at(self._time, self._model.inertia)
            self._profile = self._profile if self._time < self._profile.end else None
        elif self.turn:
            self.turn = approach(self.turn, 0.0, _RETURN_SPEED * dt)
