"""The stability measures of Liu 2015, 2.1, for a whole run. Points are rows of x and y on a level floor at z = 0."""

from __future__ import annotations

import numpy as np
from scipy.spatial import ConvexHull

from nao_gait.kinematics.body import links_to_torso
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.links import FOOT_LINKS, LINKS
from nao_gait.numerics import GRAVITY
from nao_gait.signals import Array

_MASSES = np.array([link.mass for link in LINKS.values()])
_INERTIAS = np.array([link.inertia_si for link in LINKS.values()])[:, [[0, 3, 4], [3, 1, 5], [4, 5, 2]]]
_UP = np.array([0.0, 0.0, GRAVITY])


class Run:
    """From the torso's x, y, z, roll, pitch and yaw, and the joints, at a fixed step. Both ends are rough."""

    def __init__(self, dt: float, torso: Array, joints: Array) -> None:
        poses = [
            [Transform.from_pose(tuple(pose)).times(link) for link in links_to_torso(angles).values()]
            for pose, angles in zip(torso.tolist(), joints.tolist())
        ]
        self._centres = np.array(
            [[pose.apply(k.centre_of_mass) for pose, k in zip(row, LINKS.values())] for row in poses]
        )
        turns = np.array([[pose.rotation for pose in row] for row in poses]).reshape(len(poses), -1, 3, 3)
        back = turns.swapaxes(2, 3)
        spins = (np.gradient(turns, dt, axis=0) @ back)[..., (2, 0, 1), (1, 2, 0)]
        self._torques = np.gradient((turns @ _INERTIAS @ back @ spins[..., None])[..., 0], dt, axis=0)
        accelerations = np.zeros_like(self._centres)
        accelerations[1:-1] = np.diff(self._centres, 2, axis=0) / dt**2
        self._forces = _MASSES[:, None] * (accelerations + _UP)  # that each link needs

    @property
    def centre_of_mass(self) -> Array:
        return np.asarray(np.average(self._centres, axis=1, weights=_MASSES))

    @property
    def zmp(self) -> Array:
        """Equation 2.3: of all links."""
        return self._balance_point(self._forces, self._torques)

    def fri(self, support: int) -> Array:
        """Equation 2.9: where the floor would have to push to keep this foot still. It holds in single support."""
        foot, forces, torques = list(LINKS).index(FOOT_LINKS[support]), self._forces.copy(), self._torques.copy()
        forces[:, foot], torques[:, foot] = _MASSES[foot] * _UP, 0.0
        return self._balance_point(forces, torques)

    @property
    def cmp(self) -> Array:
        """Section 2.1.3: where a line through the centre of mass, along the floor's force, meets the floor."""
        force, centre = self._forces.sum(axis=1), self.centre_of_mass
        return np.asarray(centre[:, :2] - force[:, :2] * centre[:, 2:] / force[:, 2:])

    def _balance_point(self, forces: Array, torques: Array) -> Array:
        moment = (np.cross(self._centres, forces) + torques).sum(axis=1)
        return np.asarray(np.column_stack([-moment[:, 1], moment[:, 0]]) / forces[:, :, 2:].sum(axis=1))


def stability_margin(points: Array, support: Array, disturbance: tuple[float, float] = (0.0, 0.0)) -> Array:
    """How far each point is inside the valid stable region (2.1.4); negative outside.

    That region is the hull of the `support` points, less the shifts in x and y that a disturbance may give the ZMP.
    """
    edges = ConvexHull(support).equations
    return np.asarray(-(points @ edges[:, :2].T + edges[:, 2] + np.abs(edges[:, :2]) @ disturbance).max(axis=-1))
