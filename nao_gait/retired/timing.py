"""Beyond the thesis: lets the steps wait for a body that is held back or tipped aside."""

from __future__ import annotations

from nao_gait.model.joints import OUTWARD
from nao_gait.numerics import approach, clamp, lag_share
from nao_gait.parameters.balance import Balance
from nao_gait.signals import Estimate, Velocity

_LAG_FILTER = 0.13  # s, which takes out the speed's ripple within a step
_USUAL_LAG = 0.09  # m/s
_HELD_LAG = (0.12, 0.22)  # m/s
_USUAL_ROLL = 0.1  # rad
_SLOWEST_PACE = 0.5
_REACH_SPEED = 0.25  # m/s


class Timing:
    """Feet that keep to their plan run out from under a body that a push, a bump or a quick start has held back."""

    def __init__(self) -> None:
        self.pace = 1.0  # factor on the speed at which the step unfolds
        self.reach = 0.0  # m by which the swing foot goes below its plan
        self._lag = 0.0  # m/s by which the body is slower than the steps, forward

    @property
    def headway(self) -> float:
        """1 while the body keeps up with the steps, and 0 when something holds it."""
        return clamp((_HELD_LAG[1] - self._lag) / (_HELD_LAG[1] - _HELD_LAG[0]), 0.0, 1.0)

    def observe(self, estimate: Estimate, planned: Velocity) -> None:
        if any(estimate.soles):  # else the estimate says nothing of the centre of mass
            self._lag += lag_share(estimate.dt, _LAG_FILTER) * (planned.x - estimate.com_velocity.x - self._lag)

    def begin_step(self) -> None:
        self.pace, self.reach = 1.0, 0.0

    def update(self, estimate: Estimate, swing_side: int, p: Balance) -> None:
        """In each cycle of a step."""
        if not p.stepping:
            self.pace = 1.0
            return
        roll = OUTWARD[swing_side] * estimate.tilt.roll  # over the support foot, which raises the other one
        waiting = p.wait_per_lag * max(self._lag, 0.0) + p.wait_per_roll * max(roll - _USUAL_ROLL, 0.0)
        self.pace = max(1.0 - waiting, _SLOWEST_PACE)
        self.reach = approach(self.reach, p.reach_per_roll * roll, _REACH_SPEED * estimate.dt)

    def giving_way(self, velocity: Velocity, p: Balance) -> Velocity:
        """The next step's velocity. The acceleration limit then leads back to the request."""
        if not p.stepping or velocity.x <= 0.0:
            return velocity
        return velocity._replace(x=max(velocity.x - p.give_way * max(self._lag - _USUAL_LAG, 0.0), 0.0))
