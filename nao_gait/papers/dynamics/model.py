"""What the planar and the spatial leg have in common: H q'' + C q' + g = tau, linear in the parameters."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from nao_gait.numerics import Floats
from nao_gait.signals import Array


class Segment(NamedTuple):
    """A joint and the rigid body after it."""

    origin: Floats  # in the segment before
    axis: Floats
    mass: float
    centre: Floats
    inertia: Floats  # kg·m² about the centre: xx, yy, zz, xy, xz, yz


class LegModel(ABC):
    """It hangs from a hip that is fixed."""

    segments: tuple[Segment, ...]
    sole: Floats  # in the last segment
    parameters: Array  # the thesis's a

    @abstractmethod
    def regressor(self, q: Array, velocity: Array, reference_velocity: Array, reference_acceleration: Array) -> Array:
        """Equation 5.4's Y. Its C makes H' - 2C skew-symmetric."""

    @abstractmethod
    def jacobian(self, q: Array) -> Array:
        """The sole's velocity in the hip's frame, per joint speed."""

    def gravity(self, q: Array) -> Array:
        return self.regressor(q, 0.0 * q, 0.0 * q, 0.0 * q) @ self.parameters

    def inertia(self, q: Array) -> Array:
        torques = [self.regressor(q, 0.0 * q, 0.0 * q, unit) @ self.parameters for unit in np.eye(len(q))]
        return np.transpose(np.array(torques) - self.gravity(q))

    def coriolis(self, q: Array, velocity: Array) -> Array:
        torques = [self.regressor(q, velocity, unit, 0.0 * q) @ self.parameters for unit in np.eye(len(q))]
        return np.transpose(np.array(torques) - self.gravity(q))

    def bias(self, q: Array, velocity: Array) -> Array:
        """C q' + g."""
        return self.regressor(q, velocity, velocity, 0.0 * q) @ self.parameters
