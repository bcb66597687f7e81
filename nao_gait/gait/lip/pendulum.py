"""The walking primitives: where the ZMP must be for the centre of mass to go where it should."""

from __future__ import annotations

import math
from typing import NamedTuple

from nao_gait.numerics import GRAVITY, clamp
from nao_gait.vectors import ORIGIN, Vector2

MAX_TANH = 0.9  # of a pre-step or a stop; at 1 either would last for ever


class State(NamedTuple):
    """Of the centre of mass over the floor."""

    position: Vector2
    velocity: Vector2 = ORIGIN


class Pendulum:
    """Over one primitive of `duration` seconds."""

    def __init__(self, height: float, duration: float) -> None:
        self.duration = duration
        self.tc = math.sqrt(height / GRAVITY)
        self.c, self.s = math.cosh(duration / self.tc), math.sinh(duration / self.tc)

    def at(self, start: State, zmp: complex, time: float) -> State:
        """Equations 3 and 4."""
        c, s, lean = math.cosh(time / self.tc), math.sinh(time / self.tc), Vector2(start.position) - zmp
        return State(lean * c + zmp + start.velocity * (self.tc * s), lean * (s / self.tc) + start.velocity * c)

    def gains(self, position_weight: float, velocity_weight: float) -> tuple[float, float]:
        """f1 and f2."""
        scale = position_weight * (self.c - 1.0) ** 2 + velocity_weight * (self.s / self.tc) ** 2
        return -position_weight * (self.c - 1.0) / scale, -velocity_weight * self.s / self.tc / scale

    def cruise_zmp(self, start: State, target: State, position_weight: float, velocity_weight: float) -> Vector2:
        """Equation 17: the one that minimises the weighted squares of the errors at the end."""
        (f1, f2), free = self.gains(position_weight, velocity_weight), self.at(start, ORIGIN, self.duration)
        return (target.position - free.position) * f1 + (target.velocity - free.velocity) * f2

    def target(self, support: complex, landing: complex, after: complex, heading: float) -> State:
        """Midway between two feet, with the velocity that puts the ZMPs of a steady walk on them.

        `after` is where the next step lands. The paper gives no formula for this velocity.
        """
        forward = Vector2.unit(heading)
        step, next_step = Vector2(landing - support).in_frame(forward), Vector2(after - landing).in_frame(forward)
        velocity = Vector2((self.c + 1.0) * step.x, self.c * step.y + next_step.y) / (2.0 * self.tc * self.s)
        return State(Vector2(support + landing) / 2.0, velocity.from_frame(forward))

    def turn_zmp(self, start: State, support: complex, landing: complex) -> Vector2:
        """Equations 20 to 24: end on the bisector of the two feet, moving parallel to the line that joins them.

        Along and across that line the two conditions are separate. From the second step on they give the mirror
        image of the ZMP before, which is the paper's rule for cruising.
        """
        middle, step = Vector2(support + landing) / 2.0, Vector2(landing - support)
        along = step / step.length
        position, velocity = (start.position - middle).in_frame(along), Vector2(start.velocity).in_frame(along)
        zmp = Vector2(
            (self.c * position.x + self.tc * self.s * velocity.x) / (self.c - 1.0),
            position.y + self.c * self.tc / self.s * velocity.y,
        )
        return middle + zmp.from_frame(along)

    def walk_entry_speed(self, support: complex, landing: complex) -> float:
        """Equation 13: the sideways speed, from the origin, that ends midway with the ZMP beside `support`."""
        support = Vector2(support)
        return ((support + landing).y / 2.0 + (self.c - 1.0) * support.y) / (self.tc * self.s)

    def turn_entry_speed(self, support: complex, landing: complex) -> float:
        """Equation 26: the sideways speed, from the origin, that brings a turn's ZMP nearest to `support`."""
        still = self.turn_zmp(State(ORIGIN), support, landing)
        slope = self.turn_zmp(State(ORIGIN, Vector2(0.0, 1.0)), support, landing) - still
        return (support - still).multiple_of(slope)

    def pre_step(self, zmp_y: float, exit_speed: float) -> tuple[float, float]:
        """Equations 8, 9 and 15: the sway to start from, and the time to swing from there to the middle."""
        duration = self.tc * math.atanh(clamp(-self.tc * exit_speed / zmp_y, 0.01, MAX_TANH))
        return zmp_y * (1.0 - 1.0 / math.cosh(duration / self.tc)), duration

    def time_to_halt(self, distance: float, speed: float) -> float:
        """Until a motion towards a ZMP at this distance has died: the pre-step backward."""
        return self.tc * math.atanh(clamp(self.tc * speed / distance, 0.0, MAX_TANH))
