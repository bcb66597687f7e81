"""Chapter 6's torque laws. Poses and forces are the planar sole's x, z and pitch."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nao_gait.papers.dynamics.planar import PlanarLeg
from nao_gait.papers.dynamics.tracking import Motion
from nao_gait.signals import Array

_STRAIGHT = 0.02  # rad at the knee


class Target(NamedTuple):
    """The diagonals of equation 6.13."""

    mass: Array
    damping: Array
    stiffness: Array


def _restoring(leg: PlanarLeg, target: Target, q: Array, velocity: Array, wanted: Motion) -> Array:
    return target.damping * (wanted.velocity - leg.jacobian(q) @ velocity) + target.stiffness * (
        wanted.position - leg.pose(q)
    )


def full_law(leg: PlanarLeg, target: Target, q: Array, velocity: Array, wanted: Motion, force: Array) -> Array:
    """Equation 6.16: the sole answers the measured `force` as the target would. A straight knee is a ValueError."""
    if abs(q[1]) < _STRAIGHT:
        raise ValueError("the knee is straight, so the leg cannot yield along its length")
    acceleration = wanted.acceleration + (_restoring(leg, target, q, velocity, wanted) + force) / target.mass
    jacobian = leg.jacobian(q)
    joints = np.linalg.solve(jacobian, acceleration - leg.drift(q, velocity)).astype(float)
    return np.asarray(leg.regressor(q, velocity, velocity, joints) @ leg.parameters - jacobian.T @ force)


def simple_law(leg: PlanarLeg, target: Target, q: Array, velocity: Array, wanted: Motion) -> Array:
    """Equation 6.17: the leg keeps its own inertia, and needs no force sensor."""
    return leg.jacobian(q).T @ _restoring(leg, target, q, velocity, wanted) + leg.gravity(q)
