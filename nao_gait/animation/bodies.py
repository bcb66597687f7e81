"""The whole robot's kinematics and ZMP, for many poses at once. A frame is a 4 × 4 matrix, with one for each pose."""

from __future__ import annotations

from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.links import FOOT_LINKS, LINKS, MASS
from nao_gait.numerics import GRAVITY, Floats, blend
from nao_gait.signals import Array

Flags = NDArray[np.bool_]

_MASSES = np.array([link.mass for link in LINKS.values()])
_ALONG = (0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0)  # a capsule counts as so many balls
_LEG_LINKS = ("Thigh", "Tibia")


def frames(poses: Array) -> Array:
    """From rows of x, y, z, roll, pitch and yaw."""
    matrices = np.tile(np.eye(4), (len(poses), 1, 1))
    matrices[:, :3, :3], matrices[:, :3, 3] = Rotation.from_euler("xyz", poses[:, 3:]).as_matrix(), poses[:, :3]
    return matrices


def poses_of(matrices: Array) -> Array:
    """The inverse of `frames`."""
    r = matrices
    roll, yaw = np.arctan2(r[:, 2, 1], r[:, 2, 2]), np.arctan2(r[:, 1, 0], r[:, 0, 0])
    return np.column_stack((r[:, :3, 3], roll, -np.arcsin(np.clip(r[:, 2, 0], -1.0, 1.0)), yaw))


def apply(matrices: Array, point: Floats | Array) -> Array:
    return np.asarray(matrices[:, :3, :3] @ np.asarray(point) + matrices[:, :3, 3])


class Bodies:
    def __init__(self, joint_positions: Array, torso_to_world: Array | None = None) -> None:
        """Without a world, all is in the torso's frame."""
        count = len(joint_positions)
        self._links = links = {"torso": frames(np.zeros((count, 6))) if torso_to_world is None else torso_to_world}
        for link in LINKS.values():
            if link.parent:
                to_parent = np.tile(np.eye(4), (count, 1, 1))
                turns = np.outer(joint_positions[:, link.joint_index], link.axis)
                to_parent[:, :3, :3], to_parent[:, :3, 3] = Rotation.from_rotvec(turns).as_matrix(), link.origin
                links[link.name] = links[link.parent] @ to_parent
        self._centres = np.array([apply(links[name], link.centre_of_mass) for name, link in LINKS.items()])
        self.centre_of_mass: Array = np.tensordot(_MASSES, self._centres, 1) / MASS
        sole_to_ankle = frames(np.array([[0.0, 0.0, -NAO_LEG.ankle_height, 0.0, 0.0, 0.0]]))
        self.soles = [links[name] @ sole_to_ankle for name in FOOT_LINKS]

    def zmp(self, times: Array) -> Array:
        """On the floor, if the poses come at these times. Each link counts as a point of mass."""
        accelerations = np.gradient(np.gradient(self._centres, times, axis=1), times, axis=1)
        forces = _MASSES[:, None, None] * (accelerations + np.array((0.0, 0.0, GRAVITY)))
        moments = self._centres[..., :2] * forces[..., 2:] - self._centres[..., 2:] * forces[..., :2]
        return np.asarray(moments.sum(axis=0) / np.maximum(forces[..., 2:].sum(axis=0), 0.1 * MASS * GRAVITY))

    def floor_gap(self) -> Array:
        """The m between the floor and the lowest cover, other than the feet's."""
        balls = [ball for name in LINKS for ball in self._balls(name)]
        return np.asarray(np.min([centre[:, 2] - radius for centre, radius in balls], axis=0))

    def leg_gap(self) -> Array:
        """The m between the two legs' covers; negative where they overlap."""
        left, right = ([ball for name in _LEG_LINKS for ball in self._balls(side + name)] for side in "LR")
        gaps = [np.linalg.norm(a - b, axis=1) - r - s for (a, r), (b, s) in product(left, right)]
        return np.asarray(np.min(gaps, axis=0))

    def _balls(self, name: str) -> list[tuple[Array, float]]:
        return [
            (apply(self._links[name], blend(shape.start, shape.end or shape.start, share)), shape.radius)
            for shape in LINKS[name].shapes
            if shape.collides
            for share in (_ALONG if shape.end else _ALONG[:1])
        ]
