"""Arm swing that cancels the legs' yaw moment (Liu 2015, 4.4)."""

from __future__ import annotations

import math
from collections.abc import Sequence

from nao_gait.kinematics.body import centre_of_mass_in_torso
from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.joints import HIP_PITCH, KNEE, LEFT, RIGHT
from nao_gait.model.links import LINKS, subtree
from nao_gait.model.poses import STAND
from nao_gait.numerics import clamp

_MAX_SINE = 0.7  # keeps the arms below 45°


def _mass(root: str) -> float:
    return sum(link.mass for link in subtree(root))


def _moment(segment: str, length: float, carried: str) -> float:
    """kg·m of a leg segment and all that it carries, about its upper joint."""
    return -LINKS[segment].mass * LINKS[segment].centre_of_mass[2] + _mass(carried) * length


_THIGH_MOMENT = _moment("LThigh", NAO_LEG.thigh, "LTibia")
_TIBIA_MOMENT = _moment("LTibia", NAO_LEG.tibia, "LAnklePitch")
_, _ARM_OUT, _ARM_HEIGHT = centre_of_mass_in_torso(STAND, "LBicep")
_ARM_MOMENT = _mass("LBicep") * (LINKS["LShoulder"].origin[2] - _ARM_HEIGHT)


def left_arm_swing(joint_positions: Sequence[float], gain: float) -> float:
    """What to add to the left shoulder's pitch and take from the right's. Positive swings backward.

    Equations 4.20 and 4.21, with the arms in opposite phase and the legs' centres of mass taken from
    the body, so that only the legs' scissor motion counts.
    """
    left, right = joint_positions[HIP_PITCH[LEFT]], joint_positions[HIP_PITCH[RIGHT]]
    thighs = math.sin(right) - math.sin(left)
    tibias = math.sin(right + joint_positions[KNEE[RIGHT]]) - math.sin(left + joint_positions[KNEE[LEFT]])
    scissor = (_THIGH_MOMENT * thighs + _TIBIA_MOMENT * tibias) / 2.0  # kg·m by which the left leg is ahead
    return math.asin(clamp(gain * scissor * NAO_LEG.hip_out / (_ARM_MOMENT * _ARM_OUT), -_MAX_SINE, _MAX_SINE))
