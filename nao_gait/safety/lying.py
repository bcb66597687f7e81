"""How a robot is placed on the floor. Roll means nothing on the front or the back, so this goes by the vertical."""

from __future__ import annotations

import math
from enum import Enum

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import Vector, from_euler, rotate
from nao_gait.model.joints import HIP_PITCH, HIP_YAW_PITCH, KNEE
from nao_gait.numerics import Floats

_FLAT = math.cos(0.35)  # of a sole against the level
_BELOW, _AHEAD, _APART = 0.13, 0.06, 0.27  # m: the soles under the torso, ahead of it, and from each other
_ERECT, _HIGH = math.cos(0.35), 0.24  # of the torso, and its m above the soles
_BOWED = math.cos(0.4)
_SIDEWAYS, _PROPPED = 0.75, 0.55  # of the vertical, along the torso's y and z
_RAISED = 0.2  # likewise along z: on folded legs the head may be this far down, and on its knees it is this far up
_UPRIGHT = 0.85  # likewise along z
_FOLDED_HIPS, _FOLDED_KNEES, _STRAIGHT_KNEES, _OPEN_HIPS = -0.9, 1.5, 1.0, -0.3  # rad
_SUNK = 0.8  # rad of bow
_WIDE_OPEN, _FOLDED_UP = -0.4, -1.2  # rad at the hips


class Lie(Enum):
    """Each value completes "the robot is"."""

    FEET = "on its feet"
    ALL_FOURS = "on all fours"
    SITTING = "sitting on its bottom"
    FRONT = "on its front"
    BACK = "on its back"
    LEFT = "on its left side"
    RIGHT = "on its right side"


def up_of(tilt: Floats) -> Vector:
    """The vertical in the torso's frame."""
    return from_euler(*tilt)[6:]


def bow_of(tilt: Floats) -> float:
    """As the pitch, but it goes on past the horizontal: π/2 face down, and more with the head below the hips."""
    x, _, z = up_of(tilt)
    return math.atan2(-x, z)


def _soles_in_level(joint_positions: Floats, tilt: Floats) -> tuple[Vector, Vector] | None:
    """None unless both face the floor."""
    torso_to_level, soles = from_euler(*tilt), soles_to_torso_of(joint_positions)
    if any(rotate(torso_to_level, sole.rotation[2::3])[2] < _FLAT for sole in soles):
        return None
    return rotate(torso_to_level, soles[0].position), rotate(torso_to_level, soles[1].position)


def is_on_feet(joint_positions: Floats, tilt: Floats) -> bool:
    """Whether both soles are flat and under the torso, be it in a stand, a squat or a slump."""
    soles = _soles_in_level(joint_positions, tilt)
    return bool(soles and math.dist(*soles) < _APART and all(z < -_BELOW and x < _AHEAD for x, _, z in soles))


def is_erect(joint_positions: Floats, tilt: Floats) -> bool:
    """Whether the torso is upright, and higher above flat soles than in a crouch."""
    soles = _soles_in_level(joint_positions, tilt)
    return bool(soles and up_of(tilt)[2] > _ERECT and all(z < -_HIGH for _, _, z in soles))


def is_down(joint_positions: Floats, tilt: Floats) -> bool:
    """Whether it lies, sits, kneels or has slumped, so that it cannot just straighten its legs."""
    if up_of(tilt)[2] < _BOWED or (lie := lie_of(joint_positions, tilt)) is Lie.SITTING:
        return True
    return lie is not Lie.FEET and not has_feet_below(joint_positions, tilt)


def has_feet_below(joint_positions: Floats, tilt: Floats) -> bool:
    """Whether it is upright with its feet well under its bottom, so that only they can carry it."""
    soles = [rotate(from_euler(*tilt), sole.position) for sole in soles_to_torso_of(joint_positions)]
    return up_of(tilt)[2] > _BOWED and all(z < -_BELOW and x > -_AHEAD for x, _, z in soles)


def straddles(joint_positions: Floats) -> bool:
    """Whether the hips are opened and folded, as they are only on the floor, or on the way to or from it."""
    return joint_positions[HIP_YAW_PITCH] < _WIDE_OPEN and max(joint_positions[hip] for hip in HIP_PITCH) < _FOLDED_UP


def sits_freely(joint_positions: Floats, tilt: Floats) -> bool:
    """Whether it sits on its bottom, and neither leans back on something nor has sunk onto its legs."""
    return lie_of(joint_positions, tilt) is Lie.SITTING and 0.0 < bow_of(tilt) < _SUNK


def lie_of(joint_positions: Floats, tilt: Floats) -> Lie:
    x, y, z = up_of(tilt)
    if is_on_feet(joint_positions, tilt):
        return Lie.FEET
    if abs(y) > _SIDEWAYS:
        return Lie.LEFT if y < 0.0 else Lie.RIGHT
    hips, knees = (sum(joint_positions[joint] for joint in pair) / 2.0 for pair in (HIP_PITCH, KNEE))
    if x < 0.0 and knees > _FOLDED_KNEES and z > (-_RAISED if hips < _FOLDED_HIPS else _RAISED):
        return Lie.ALL_FOURS
    is_spread = knees < _STRAIGHT_KNEES and joint_positions[HIP_YAW_PITCH] < _OPEN_HIPS
    if hips < _FOLDED_HIPS and (z > _PROPPED or (x < 0.0 and (z > 0.0 or is_spread))):
        return Lie.SITTING  # perhaps with its chest on the floor between its legs
    return Lie.FRONT if x < 0.0 or z > _UPRIGHT else Lie.BACK  # an upright robot with straight hips kneels
