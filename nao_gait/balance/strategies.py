"""The ankle, hip and combined strategies on a pendulum with a flywheel, in one plane."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_continuous_are

from nao_gait.numerics import GRAVITY, clamp
from nao_gait.signals import Array


class BangBang(NamedTuple):
    """Equation 7.24: the torque until `reverse`, its opposite until `end`, and then none."""

    torque: float
    reverse: float
    end: float

    def torque_at(self, time: float) -> float:
        return self.torque if time < self.reverse else -self.torque if time < self.end else 0.0

    def turn_at(self, time: float, inertia: float, rate: float = 0.0) -> float:
        """Equation 7.27: how far the upper body has turned."""
        time = min(time, self.end)
        return rate * time + self.torque / inertia * (time * time / 2.0 - max(time - self.reverse, 0.0) ** 2)


@dataclass(frozen=True)
class Flywheel:
    """Pairs run backward, forward."""

    height: float  # m
    mass: float  # kg
    inertia: float  # kg·m² of the upper body about the hips
    sole: tuple[float, float]  # m that the ZMP can reach
    torque: float  # N·m at the hips, either way
    angles: tuple[float, float]  # rad to which the upper body can turn
    speed: float = math.inf  # rad/s at the hips; the thesis has no such limit

    @cached_property
    def omega(self) -> float:
        return math.sqrt(GRAVITY / self.height)

    def capture_point(self, position: float, velocity: float) -> float:
        return position + velocity / self.omega

    def propagate(
        self, position: float, velocity: float, zmp: float, torque: float, time: float
    ) -> tuple[float, float]:
        """Equation 7.34: position and velocity after a constant ZMP and hip torque."""
        pivot = zmp + torque / (self.mass * GRAVITY)
        c, s = math.cosh(self.omega * time), math.sinh(self.omega * time)
        lean = position - pivot
        return pivot + c * lean + s * velocity / self.omega, s * lean * self.omega + c * velocity

    def ankle_zmp(self, capture_point: float) -> float:
        """Algorithm 1."""
        return clamp(capture_point, *self.sole)

    def pd_zmp(self, position: float, velocity: float, kp: float, kd: float, set_point: float = 0.0) -> float:
        """Equations 7.18 and 7.19."""
        return clamp(position - (kp * (set_point - position) - kd * velocity) / self.omega**2, *self.sole)

    def longest(self, forward: bool, angle: float = 0.0, rate: float = 0.0) -> BangBang:
        """Equation 7.29: the profile that ends at the hips' stop, unless their top speed comes first."""
        torque = self.torque if forward else -self.torque
        gain = torque / self.inertia
        peak = math.sqrt(max(rate * rate / 2.0 + gain * (self.angles[forward] - angle), 0.0))
        return self._profile(torque, max(min(peak, self.speed) / abs(gain) - rate / gain, 0.0), rate)

    def hip_reach(self, profile: BangBang) -> float:
        """Equation 7.25: the capture point, from the ZMP, that this profile brings to rest."""
        decay = 1.0 - 2.0 * math.exp(-self.omega * profile.reverse) + math.exp(-self.omega * profile.end)
        return profile.torque / (self.mass * GRAVITY) * decay

    def hip_bounds(self, angle: float = 0.0, rate: float = 0.0) -> tuple[float, float]:
        """Equation 7.30."""
        return self.hip_reach(self.longest(False, angle, rate)), self.hip_reach(self.longest(True, angle, rate))

    def combined_bounds(self, angle: float = 0.0, rate: float = 0.0) -> tuple[float, float]:
        """Equation 7.37."""
        backward, forward = self.hip_bounds(angle, rate)
        return self.sole[0] + backward, self.sole[1] + forward

    def hip_profile(self, capture_point: float, angle: float = 0.0, rate: float = 0.0) -> BangBang:
        """Algorithm 2: the profile that just suffices, or else the longest. The capture point is from the ZMP."""
        braking = self.hip_reach(
            self._profile(math.copysign(self.torque, rate), 0.0, rate)
        )  # has that much effect anyway
        longest = self.longest(capture_point >= braking, angle, rate)
        if (capture_point - self.hip_reach(longest)) * longest.torque >= 0.0:
            return longest
        head_start = math.exp(self.omega * self.inertia * rate / longest.torque)
        square = head_start * (head_start - 1.0 + self.mass * GRAVITY * capture_point / longest.torque)
        reverse = -math.log(head_start - math.sqrt(max(square, 0.0))) / self.omega
        return self._profile(longest.torque, max(reverse, 0.0), rate)

    def combined(self, capture_point: float, angle: float = 0.0, rate: float = 0.0) -> tuple[float, BangBang]:
        """Section 7.5.1: the ZMP goes as far as it can, and the hips do the rest."""
        zmp = self.ankle_zmp(capture_point)
        return zmp, self.hip_profile(capture_point - zmp, angle, rate)

    def state_space(self) -> tuple[Array, Array]:
        """Equation 7.38. The state is position, angle and their rates; the input is ZMP and hip torque."""
        a, b = np.eye(4, k=2), np.zeros((4, 2))
        a[2, 0], b[2], b[3, 1] = self.omega**2, (-(self.omega**2), -1.0 / (self.mass * self.height)), 1.0 / self.inertia
        return a, b

    def lqr_gain(self, state_weights: tuple[float, ...], input_weights: tuple[float, float]) -> Array:
        """Equation 7.39: the input is minus this times the state."""
        (a, b), cost = self.state_space(), np.diag(input_weights)
        return np.asarray(np.linalg.solve(cost, b.T @ solve_continuous_are(a, b, np.diag(state_weights), cost)))

    def _profile(self, torque: float, reverse: float, rate: float) -> BangBang:
        """Equation 7.28."""
        return BangBang(torque, reverse, 2.0 * reverse + self.inertia * rate / torque)
