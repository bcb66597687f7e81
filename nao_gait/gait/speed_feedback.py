"""Speed feedback: makes the true velocity match the request.

Soft servos, slip and steps that end early all shorten the stride, and unequal legs bend the path.
"""

from __future__ import annotations

import math
from collections import deque
from typing import NamedTuple

from nao_gait.gait.limits import effort
from nao_gait.numerics import Floats, clamp, wrap_angle
from nao_gait.parameters.gait import Limits
from nao_gait.signals import STILL, Velocity

_TYPICAL = (0.1, 0.08, 0.6)  # m/s and rad/s: well above these an error is put down to gain, below to drift
_LEAST_GAIN = 0.65
# In a slow walk and at top speed. Capped, so that a robot held up by an obstacle does not stride ever harder.
_MOST_GAIN = ((1.2, 1.02), (1.2, 1.2), (1.4, 1.35))
_TOP = Limits(forward=0.47, backward=0.345, sideways=0.24, turn=2.3, blend=2.0)  # where the motors begin to fall short
_MAX_DRIFT = (0.03, 0.02, 0.12)
_STEADY = 0.3  # of the typical speed, between steps


class _StepEnd(NamedTuple):
    velocity: Velocity
    duration: float
    odometry: Floats


class SpeedFeedback:
    """Learns a gain and a drift for each axis, by normalised least mean squares over pairs of steps."""

    def __init__(self) -> None:
        self._gains = [1.0, 1.0, 1.0]
        self._drifts = [0.0, 0.0, 0.0]
        self._steps: deque[_StepEnd] = deque(maxlen=3)

    def apply(self, velocity: Velocity) -> Velocity:
        """What to plan for, in order to get `velocity`."""
        if velocity == STILL:
            return STILL
        # Near its top speed a robot falls short because its motors do, and longer strides would topple it.
        nearness = min(effort(velocity, _TOP), 1.0) ** 2
        self._gains = [min(gain, slow + (top - slow) * nearness) for gain, (slow, top) in zip(self._gains, _MOST_GAIN)]
        return Velocity(*(g * v + d for g, v, d in zip(self._gains, velocity, self._drifts)))

    def forget(self) -> None:
        """The latest steps say nothing about gain or drift."""
        self._steps.clear()

    def end_step(self, velocity: Velocity, duration: float, odometry: Floats, rate: float) -> None:
        if velocity == STILL:
            self._steps.clear()
            return
        self._steps.append(_StepEnd(velocity, duration, odometry))
        if len(self._steps) < 3:
            return
        first, middle, last = self._steps
        made = _displacement(first.odometry, last.odometry)
        for axis, typical in enumerate(_TYPICAL):
            asked = [step.velocity[axis] for step in self._steps]
            if max(asked) - min(asked) > _STEADY * typical:
                continue
            error = asked[1] - made[axis] / (middle.duration + last.duration)
            change = rate * clamp(error, -typical, typical) / (asked[1] ** 2 + typical**2)
            self._gains[axis] = max(self._gains[axis] + change * asked[1], _LEAST_GAIN)
            self._drifts[axis] = clamp(self._drifts[axis] + change * typical**2, -_MAX_DRIFT[axis], _MAX_DRIFT[axis])


def _displacement(start: Floats, end: Floats) -> Floats:
    """Ahead, aside and turned between two odometry poses, along their mean heading."""
    turn = wrap_angle(end[3] - start[3])
    c, s = math.cos(start[3] + turn / 2.0), math.sin(start[3] + turn / 2.0)
    dx, dy = end[0] - start[0], end[1] - start[1]
    return c * dx + s * dy, c * dy - s * dx, turn
