"""Speed and acceleration limits, for all generators."""

from __future__ import annotations

import math

from nao_gait.numerics import approach
from nao_gait.parameters.gait import Limits
from nao_gait.signals import STILL, Velocity


def effort(velocity: Velocity, limits: Limits) -> float:
    """1 on the limits, less inside them."""
    shares = (
        velocity.x / limits.forward if velocity.x > 0.0 else -velocity.x / limits.backward,
        abs(velocity.y) / limits.sideways,
        abs(velocity.yaw) / limits.turn,
    )
    largest = max(shares)
    if largest == 0.0 or largest == math.inf:
        return largest
    return largest * math.pow(sum(math.pow(share / largest, limits.blend) for share in shares), 1 / limits.blend)


def limit_speed(request: Velocity, limits: Limits) -> Velocity:
    """Scale a finite request into the limits. All axes shrink alike, so the path keeps its shape."""
    if request == STILL or effort(request, limits) <= 1.0:
        return request
    size = max(map(abs, request))  # divided out first, so that huge requests cannot overflow
    direction = Velocity(*(value / size for value in request))
    scale = 1.0 / effort(direction, limits)
    return Velocity(*(value * scale for value in direction))


def accelerate(current: Velocity, request: Velocity, duration: float, limits: Limits) -> Velocity:
    """The velocity nearest the request that `duration` seconds allow."""
    if current.x * request.x < 0.0:  # a reversal brakes first, and spends the rest of the time gaining speed
        gaining = duration - abs(current.x) / limits.braking
        x = (
            approach(0.0, request.x, limits.acceleration * gaining)
            if gaining > 0.0
            else approach(current.x, 0.0, limits.braking * duration)
        )
    else:
        rate = limits.acceleration if abs(request.x) > abs(current.x) else limits.braking
        x = approach(current.x, request.x, rate * duration)
    return Velocity(
        x,
        approach(current.y, request.y, limits.sideways_acceleration * duration),
        approach(current.yaw, request.yaw, limits.turn_acceleration * duration),
    )
