"""REP 120's base_footprint: level, with the torso's heading, midway between the soles and as low as the lower one."""

from __future__ import annotations

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import Vector, from_euler, rotate, transpose
from nao_gait.numerics import Floats


def footprint_in_torso(joint_positions: Floats, tilt: Floats) -> Vector:
    """Its origin. Its axes are those of the level frame."""
    torso_to_level, (left, right) = from_euler(*tilt), soles_to_torso_of(joint_positions)
    (lx, ly, lz), (rx, ry, rz) = rotate(torso_to_level, left.position), rotate(torso_to_level, right.position)
    return rotate(transpose(torso_to_level), ((lx + rx) / 2.0, (ly + ry) / 2.0, min(lz, rz)))
