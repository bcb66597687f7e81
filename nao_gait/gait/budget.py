"""The one place that lowers the speed below its limits, and that can say why."""

from __future__ import annotations

import math
from enum import Enum

from nao_gait.gait.limits import Governor, limit_speed, safe_to_freeze
from nao_gait.monitors.drag import Drag
from nao_gait.parameters import Parameters
from nao_gait.parameters.gait import Limits
from nao_gait.signals import STILL, Velocity

_USUAL_LAG = 0.09  # m/s
_CREEPING = 0.01  # m/s; a walk that gives way does not end
_WORTH_TELLING, _TOLD_FOR = 0.9, 1.0  # share of the speed, and s


class Restraint(Enum):
    """Each value completes "slowed by"."""

    __hash__ = object.__hash__  # Enum's own is slow

    HEAT = "hot joints"
    BATTERY = "a low battery"
    WEAK_LEGS = "weak legs"
    PITCHING = "its own pitching"
    ROUGH_FLOOR = "a rough floor"
    HELD_BACK = "something that holds it back"
    OBSTACLE = "an obstacle ahead"
    NO_GUARD = "the network, whose loss would freeze it"


_OF_THE_ROBOT = (Restraint.HEAT, Restraint.BATTERY, Restraint.WEAK_LEGS)


class SpeedBudget:
    """The worst of the robot's own troubles counts, and so does each of the floor's."""

    def __init__(self) -> None:
        self.shares = dict.fromkeys(Restraint, 1.0)  # of the limits that each leaves
        self.restraint: Restraint | None = None  # the one that has lately cut a request most
        self.round_trip = 0.0  # s, of a network between the guard and the robot
        self.most_ahead = math.inf  # m/s, before an obstacle
        self._governor, self._cut_ago = Governor(), math.inf
        self._allowed: tuple[float, float] = -math.inf, math.inf  # m/s backward and forward, against a drag
        self._limited: tuple[object, Velocity, Restraint | None] = None, STILL, None

    @property
    def own_share(self) -> float:
        return min(self.shares[own] for own in _OF_THE_ROBOT)

    @property
    def share(self) -> float:
        return self.own_share * self.shares[Restraint.PITCHING] * self.shares[Restraint.ROUGH_FLOOR]

    def spare(self, heat: float, battery: float, weak_legs: float) -> None:
        """The shares of the limits that these leave."""
        self.shares.update(zip(_OF_THE_ROBOT, (heat, battery, weak_legs)))

    def observe(self, dt: float, pitch_error: float, roughness: float, parameters: Parameters) -> None:
        self._governor.observe(dt, pitch_error, parameters.limits.steady_tilt)
        self.shares[Restraint.PITCHING] = self._governor.share
        self.shares[Restraint.ROUGH_FLOOR] = 1.0 - parameters.limits.rough_slowing * roughness
        self._cut_ago += dt
        if self._cut_ago > _TOLD_FOR:
            self.restraint = None

    def give_way(self, drag: Drag, speed: float, parameters: Parameters) -> None:
        """Feet that keep to their `speed` run out from under a body that is held back."""
        p, against = parameters.balance, -drag.force if speed > 0.0 else drag.force
        loss = p.give_way * max(drag.lag - _USUAL_LAG, 0.0) * (speed > 0.0)
        loss += p.give_way_per_force * max(against - p.usual_force, 0.0)
        most = max(abs(speed) - loss, _CREEPING) if loss and p.stepping and speed else math.inf
        self._allowed = (-math.inf, most) if speed > 0.0 else (-most, math.inf)

    def ceiling(self, limits: Limits) -> Limits:
        return safe_to_freeze(limits, self.round_trip) if self.round_trip else limits

    def limited(self, request: Velocity, limits: Limits, share: float = 1.0) -> Velocity:
        if (asked := (request, self.ceiling(limits), share * self.share)) != self._limited[0]:
            velocity, worst = limit_speed(*asked), min(self.shares, key=self.shares.__getitem__)
            is_cut = math.hypot(*velocity) < _WORTH_TELLING * math.hypot(*limit_speed(request, limits))
            cause = Restraint.NO_GUARD if self.round_trip and self.shares[worst] > _WORTH_TELLING else worst
            self._limited = asked, velocity, cause if is_cut else None
        _, velocity, restraint = self._limited
        if restraint:
            self.restraint, self._cut_ago = restraint, 0.0
        return self.yielding(velocity)

    def yielding(self, velocity: Velocity) -> Velocity:
        if velocity.x > self.most_ahead:  # along the same curve
            self.restraint, self._cut_ago = Restraint.OBSTACLE, 0.0
            velocity = Velocity(*(part * self.most_ahead / velocity.x for part in velocity))
        backward, forward = self._allowed
        if backward <= velocity.x <= forward:
            return velocity
        allowed = forward if velocity.x > forward else backward
        if abs(allowed) <= _CREEPING:
            self.restraint, self._cut_ago = Restraint.HELD_BACK, 0.0
        return velocity._replace(x=allowed)
