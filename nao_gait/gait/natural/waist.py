"""The waist's path from over one foot to over the next. Time starts in the middle of single support."""

from __future__ import annotations

import math
from typing import NamedTuple

from nao_gait.numerics import GRAVITY, smoothstep
from nao_gait.vectors import Vector2


class Timing(NamedTuple):
    step: float  # s
    double_support: float  # share of the step

    @property
    def single(self) -> float:
        """Ts: half of the single support, and so the start of the double support."""
        return self.step * (1.0 - self.double_support) / 2.0

    def dip(self, time: float) -> float:
        """0 over a foot and 1 in double support: the shape of the speed (3.1) and of the height (3.10)."""
        return (1.0 - math.cos(math.pi * min(time, self.step - time, self.single) / self.single)) / 2.0

    def dip_integral(self, time: float) -> float:
        """Equation 3.4."""
        if time > self.step / 2.0:
            return self.step - self.single - self.dip_integral(self.step - time)
        rising = min(time, self.single)
        return (rising - self.single / math.pi * math.sin(math.pi * rising / self.single)) / 2.0 + time - rising

    def rhythmic_length(self, speed: float, ripple: float) -> float:
        """Equation 3.14. `speed` is Vmin, and `ripple` is Vmax - Vmin."""
        return speed * self.step + ripple * (self.step - self.single)

    def development_length(self, start: float, end: float, ripple: float) -> float:
        """Equations 3.5 and 3.6: from one Vmin to another, meeting the jerk of the rhythmic step that follows."""
        jerk = ripple / 2.0 * (math.pi / self.single) ** 2
        return self.step * ((start + end) / 2.0 + (jerk * self.step**2 / 2.0 + 3.0 * (end - start)) / 30.0)


class Advance(NamedTuple):
    """One step's forward motion: rhythmic with a ripple, and else the quartic of development and decay."""

    timing: Timing
    length: float
    start_speed: float
    end_speed: float
    ripple: float = 0.0

    def distance(self, time: float) -> float:
        """The quartic's free coefficient is set by the length. In a steady rhythm its terms vanish."""
        period, u, gain = self.timing.step, time / self.timing.step, self.end_speed - self.start_speed
        left_over = self.length - self.timing.rhythmic_length(self.start_speed, self.ripple) - gain * period / 2.0
        rhythmic = self.start_speed * time + self.ripple * self.timing.dip_integral(time)
        return rhythmic + gain * period * u**3 * (1.0 - u / 2.0) + left_over * u**3 * (10.0 - 15.0 * u + 6.0 * u * u)


def sway(timing: Timing, amplitude: float, time: float) -> float:
    """Equation 3.9: towards the first foot at the start, and the second at the end."""
    return amplitude * math.cos(math.pi * time / timing.step)


def height(timing: Timing, start: float, end: float, bob: float, time: float) -> float:
    """Equation 3.10, between summits that may differ. `bob` is zmax - zmin."""
    return start + (end - start) * smoothstep(time / timing.step) - bob * timing.dip(time)


def point_mass_zmp(position: complex, acceleration: complex, z: float, z_acceleration: float) -> Vector2:
    """Equation 3.16."""
    return Vector2(position) - Vector2(acceleration) * z / (z_acceleration + GRAVITY)
