"""Where the head and arms are, in closed form: quick enough for each cycle."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import cos, hypot, sin
from typing import NamedTuple

from nao_gait.kinematics.spatial import Vector, subtract
from nao_gait.model.joints import ARMS, HEAD_PITCH, HEAD_YAW, OUTWARD, SIDES
from nao_gait.model.links import LINKS, MASS, subtree
from nao_gait.model.poses import STAND
from nao_gait.numerics import smoothstep

SHOULDER, NECK = LINKS["LShoulder"].origin, LINKS["Neck"].origin  # in the torso's frame
NO_SHIFT = (0.0, 0.0, 0.0)

_UPPER_ARM, _ELBOW_OUT, _ = LINKS["LElbow"].origin
_BICEP, _FOREARM, _WRIST, _HEAD = (LINKS[name] for name in ("LBicep", "LForeArm", "l_wrist", "Head"))
# Each is the metres that the robot's centre of mass moves for each metre of the elbow, or unit of a direction.
_BY_ELBOW = (sum(link.mass for link in subtree("LElbow")) + _BICEP.mass * _BICEP.centre_of_mass[0] / _UPPER_ARM) / MASS
_BY_FOREARM = (
    _FOREARM.mass * _FOREARM.centre_of_mass[0] + _WRIST.mass * (_WRIST.origin[0] + _WRIST.centre_of_mass[0])
) / MASS
_BY_HEAD = _HEAD.mass * _HEAD.centre_of_mass[2] / MASS
_NOTICEABLE = 0.004  # m; the arm swing and the crouch shift the centre of mass by less


class Arm(NamedTuple):
    """In the torso's frame, and mirrored to the left side."""

    elbow: Vector  # from the shoulder
    forearm: Vector  # its direction


def arm_of(side: int, angles: Sequence[float]) -> Arm:
    """The `angles` are that side's shoulder pitch and roll, and elbow yaw and roll."""
    pitch, roll, yaw, bend = angles
    roll, yaw, bend = OUTWARD[side] * roll, OUTWARD[side] * yaw, OUTWARD[side] * bend
    cp, sp, cr, sr = cos(pitch), sin(pitch), cos(roll), sin(roll)
    along, out, up = cos(bend), sin(bend) * cos(yaw), sin(bend) * sin(yaw)
    elbow_ahead, forearm_ahead = _UPPER_ARM * cr - _ELBOW_OUT * sr, along * cr - out * sr
    return Arm(
        (cp * elbow_ahead, _UPPER_ARM * sr + _ELBOW_OUT * cr, -sp * elbow_ahead),
        (cp * forearm_ahead + sp * up, along * sr + out * cr, cp * up - sp * forearm_ahead),
    )


def head_axis(joint_positions: Sequence[float]) -> Vector:
    """The direction from the neck to the crown."""
    yaw, pitch = joint_positions[HEAD_YAW], joint_positions[HEAD_PITCH]
    return sin(pitch) * cos(yaw), sin(pitch) * sin(yaw), cos(pitch)


def _moment(joint_positions: Sequence[float]) -> Vector:
    x, y, z = head_axis(joint_positions)
    x, y, z = _BY_HEAD * x, _BY_HEAD * y, _BY_HEAD * z
    for side in SIDES:
        elbow, forearm = arm_of(side, joint_positions[ARMS[side]])
        x += _BY_ELBOW * elbow[0] + _BY_FOREARM * forearm[0]
        y += (_BY_ELBOW * elbow[1] + _BY_FOREARM * forearm[1]) * OUTWARD[side]
        z += _BY_ELBOW * elbow[2] + _BY_FOREARM * forearm[2]
    return x, y, z


_IN_THE_WALK = _moment(STAND)


def centre_shift(joint_positions: Sequence[float]) -> Vector:
    """How far the head and arms move the robot's centre of mass from where the walk has it, in the torso's frame.

    A small shift counts as none, as the gaits are tuned with it.
    """
    return _centre_shift(tuple(joint_positions))


@lru_cache(maxsize=2)  # the estimator and the counterweight ask for the same pose in each cycle
def _centre_shift(joint_positions: Vector) -> Vector:
    x, y, z = subtract(_moment(joint_positions), _IN_THE_WALK)
    share = smoothstep(hypot(x, y) / _NOTICEABLE - 1.0)
    return (share * x, share * y, share * z) if share else NO_SHIFT
