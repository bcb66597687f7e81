"""The whole tree: every link's pose, and centres of mass. Too slow for each cycle of a walk."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from nao_gait.kinematics.spatial import Transform, Vector, about_axis
from nao_gait.model.links import LINKS, subtree

_subtree = cache(subtree)


def links_to_torso(joint_positions: Sequence[float]) -> dict[str, Transform]:
    poses = {"torso": Transform((0.0, 0.0, 0.0))}
    for link in LINKS.values():
        if link.parent:
            turn = about_axis(link.axis, joint_positions[link.joint_index])
            poses[link.name] = poses[link.parent].times(Transform(link.origin, turn))
    return poses


def centre_of_mass_in_torso(joint_positions: Sequence[float], root: str = "torso") -> Vector:
    """Of the whole robot, or of the limb that starts at the link `root`."""
    poses, links = links_to_torso(joint_positions), _subtree(root)
    mass = sum(link.mass for link in links)
    points = [(link.mass, poses[link.name].apply(link.centre_of_mass)) for link in links]
    return tuple(sum(weight * point[axis] for weight, point in points) / mass for axis in range(3))
