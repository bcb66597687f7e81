"""Hip roll, hip pitch, knee, ankle pitch and ankle roll, with all ten parameters of each link.

The thesis's 3D model pitches the hip before it rolls, which the NAO does not, so this one is derived afresh.
Six-vectors are angular, then linear, each in its own link's frame.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from nao_gait.kinematics.spatial import about_axis
from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.links import subtree
from nao_gait.numerics import GRAVITY
from nao_gait.papers.dynamics.model import LegModel, Segment
from nao_gait.signals import Array

_ENTRIES = (0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)  # of an inertia's xx, yy, zz, xy, xz, yz


def _skew(v: Array) -> Array:
    return np.array([[0.0, -v[2], v[1]], [v[2], 0.0, -v[0]], [-v[1], v[0], 0.0]])


def _cross(motion: Array) -> Array:
    """The matrix of the spatial cross product. Minus its transpose is the one for forces."""
    matrix = np.zeros((6, 6))
    matrix[:3, :3] = matrix[3:, 3:] = _skew(motion[:3])
    matrix[3:, :3] = _skew(motion[3:])
    return matrix


def _unit_inertia(unit: Array) -> Array:
    """For parameters that run mass, first moments, and inertia about the joint."""
    rotary = np.zeros((3, 3))
    rotary[_ENTRIES] = rotary[_ENTRIES[::-1]] = unit[4:]
    return np.block([[rotary, _skew(unit[1:4])], [-_skew(unit[1:4]), unit[0] * np.eye(3)]])


_BASIS = np.array([_unit_inertia(unit) for unit in np.eye(10)])


class SpatialLeg(LegModel):
    """By default the NAO's left leg below its coupled joint."""

    def __init__(self, segments: tuple[Segment, ...] = ()) -> None:
        own = (Segment(k.origin, k.axis, k.mass, k.centre_of_mass, k.inertia_si) for k in subtree("LHip"))
        self.segments, self.sole = segments or tuple(own), (0.0, 0.0, -NAO_LEG.ankle_height)
        rows = []
        for _, _, mass, centre, inertia in self.segments:
            lever = _skew(np.array(centre))
            rows.append([mass, *np.multiply(mass, centre), *(inertia - mass * (lever @ lever)[_ENTRIES])])
        self.parameters = np.ravel(rows)

    def _links(self, q: Array, velocity: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Each link's Jacobian, that one's rate, and the hip's axes as the link sees them."""
        jacobian, rate, hip_to_link = np.zeros((6, len(q))), np.zeros((6, len(q))), np.eye(3)
        for index, segment in enumerate(self.segments):
            turn, carry = np.reshape(about_axis(segment.axis, -q[index]), (3, 3)), np.zeros((6, 6))
            carry[:3, :3] = carry[3:, 3:] = turn
            carry[3:, :3] = -turn @ _skew(np.array(segment.origin))
            jacobian, rate, hip_to_link = carry @ jacobian, carry @ rate, turn @ hip_to_link
            jacobian[:3, index] = segment.axis
            rate[:, index] = _cross(jacobian @ velocity) @ jacobian[:, index]
            yield jacobian, rate, hip_to_link

    def regressor(self, q: Array, velocity: Array, reference_velocity: Array, reference_acceleration: Array) -> Array:
        columns = []
        for jacobian, rate, hip_to_link in self._links(q, velocity):
            own, reference = jacobian @ velocity, jacobian @ reference_velocity
            acceleration = jacobian @ reference_acceleration + rate @ reference_velocity
            acceleration[3:] += GRAVITY * hip_to_link[:, 2]
            spin = _cross(own)
            # Half of each order of the two velocities gives the Christoffel form of C.
            forces = _BASIS @ (acceleration - spin @ reference / 2.0)
            forces -= ((_BASIS @ reference) @ spin + (_BASIS @ own) @ _cross(reference)) / 2.0
            columns.append(jacobian.T @ forces.T)
        return np.hstack(columns)

    def jacobian(self, q: Array) -> Array:
        """6 × 5: linear, then angular."""
        *_, (jacobian, _, hip_to_foot) = self._links(q, 0.0 * q)
        linear = jacobian[3:] - _skew(np.array(self.sole)) @ jacobian[:3]
        return np.vstack([hip_to_foot.T @ linear, hip_to_foot.T @ jacobian[:3]])
