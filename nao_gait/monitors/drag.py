"""How hard something holds the body back: a push, a bump, a wall or a cable."""

from __future__ import annotations

from nao_gait.model.links import COM_HEIGHT, MASS, WEIGHT
from nao_gait.numerics import clamp, lag_share
from nao_gait.signals import Estimate

_LAG_TIME, _FORCE_TIME, _USUAL_TIME = 0.13, 0.11, 5.0  # s; the first two take out the ripple within a step
_WEIGHT_TIME, _WEIGHT_ERROR = 0.3, 0.1  # s, and a share; cells that miss the weight by more miss its place too
_HELD_LAG = (0.12, 0.22)  # m/s


class Drag:
    def __init__(self) -> None:
        self.lag = 0.0  # m/s by which the body is slower than the steps, forward
        self.force = 0.0  # N forward on the centre of mass, beyond this robot's usual
        self._rough = self._smooth = self._usual = self._speed = self._time = 0.0
        self._weight = 1.0  # share of the robot's that the cells feel

    @property
    def headway(self) -> float:
        """1 while the body keeps up with the steps, and 0 when something holds it."""
        return clamp((_HELD_LAG[1] - self.lag) / (_HELD_LAG[1] - _HELD_LAG[0]), 0.0, 1.0)

    def update(self, estimate: Estimate, planned_speed: float) -> None:
        """The force is what the pendulum's acceleration and the floor's pressure leave unexplained."""
        if not any(estimate.soles):  # the estimate says nothing of the centre of mass
            return
        dt, soles, (left, right), speed = estimate.dt, estimate.soles, estimate.foot_loads, estimate.com_velocity.x
        self.lag += lag_share(dt, _LAG_TIME) * (planned_speed - speed - self.lag)
        left_x, _, right_x, _ = estimate.centres_of_pressure
        moment = left * (soles.left_x + left_x) + right * (soles.right_x + right_x)
        force, self._speed = MASS * (speed - self._speed) / dt + moment / COM_HEIGHT, speed
        share, self._time = lag_share(dt, _FORCE_TIME), min(self._time + dt, _USUAL_TIME)
        self._rough += share * (force - self._rough)
        self._smooth += share * (self._rough - self._smooth)
        self._weight += lag_share(dt, _WEIGHT_TIME) * ((left + right) / WEIGHT - self._weight)
        trust = clamp(2.0 - abs(self._weight - 1.0) / _WEIGHT_ERROR, 0.0, 1.0)
        self._usual += trust * (self._smooth - self._usual) * dt / self._time
        self.force = trust * (self._smooth - self._usual)
