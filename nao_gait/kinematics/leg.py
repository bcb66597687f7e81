"""One leg on its own: forward, inverse and Jacobian.

Leg angles run HipYawPitch, HipRoll, HipPitch, KneePitch, AnklePitch, AnkleRoll.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import acos, atan2, cos, hypot, pi, sin, sqrt

import numpy as np
from numpy.typing import NDArray

from nao_gait.kinematics.spatial import (
    Transform,
    Vector,
    about_axis,
    add,
    compose,
    cross,
    from_euler,
    rotate,
    subtract,
)
from nao_gait.model.dimensions import NAO_LEG, LegGeometry
from nao_gait.model.joints import ANKLE_ROLL, HIP_YAW_PITCH, LEFT, OUTWARD, RIGHT
from nao_gait.numerics import Floats, clamp

_ROOT_HALF = sqrt(0.5)
_HIP_AXES = tuple((0.0, _ROOT_HALF, -outward * _ROOT_HALF) for outward in OUTWARD)


def hip_in_torso(side: int, leg: LegGeometry = NAO_LEG) -> Vector:
    return (-leg.hip_back, OUTWARD[side] * leg.hip_out, -leg.hip_down)


def sole_to_torso(side: int, angles: Sequence[float], leg: LegGeometry = NAO_LEG) -> Transform:
    """Forward kinematics."""
    yaw_pitch, hip_roll, hip_pitch, knee, ankle_pitch, ankle_roll = angles
    # The thigh, the tibia and the toe all lie in one plane, which has these axes in the torso's frame.
    out, c, s, cr, sr = OUTWARD[side], cos(yaw_pitch), sin(yaw_pitch) * _ROOT_HALF, cos(hip_roll), sin(hip_roll)
    same, cross_term = (1.0 + c) / 2.0, out * (c - 1.0) / 2.0
    xx, xy, xz = c, -out * s, -s
    yx, yy, yz = (out * cr + sr) * s, same * cr + cross_term * sr, cross_term * cr + same * sr
    zx, zy, zz = (cr - out * sr) * s, cross_term * cr - same * sr, same * cr - cross_term * sr

    ahead, shin, foot = leg.hip_back - leg.knee_back, hip_pitch + knee, hip_pitch + knee + ankle_pitch
    c, s, cf, sf, cr, sr = cos(hip_pitch), sin(hip_pitch), cos(foot), sin(foot), cos(ankle_roll), sin(ankle_roll)
    forward, up = ahead * c - leg.thigh * s - leg.tibia * sin(shin), -ahead * s - leg.thigh * c - leg.tibia * cos(shin)
    ux, uy, uz = sf * xx + cf * zx, sf * xy + cf * zy, sf * xz + cf * zz  # the sole's normal before the ankle rolls
    nx, ny, nz = cr * ux - sr * yx, cr * uy - sr * yy, cr * uz - sr * yz
    position = (
        forward * xx + up * zx - leg.ankle_height * nx - leg.hip_back,
        forward * xy + up * zy - leg.ankle_height * ny + out * leg.hip_out,
        forward * xz + up * zz - leg.ankle_height * nz - leg.hip_down,
    )
    rotation = (
        cf * xx - sf * zx, cr * yx + sr * ux, nx,
        cf * xy - sf * zy, cr * yy + sr * uy, ny,
        cf * xz - sf * zz, cr * yz + sr * uz, nz,
    )  # fmt: skip
    return Transform(position, rotation)


def soles_to_torso_of(joint_positions: Floats) -> list[Transform]:
    """Both soles, from a joint array."""
    return list(_both_soles(*joint_positions[HIP_YAW_PITCH : ANKLE_ROLL[RIGHT] + 1]))


@lru_cache(maxsize=1, typed=True)  # the estimator and the sensor checks ask for the same pose in each cycle
def _both_soles(*legs: float) -> tuple[Transform, Transform]:
    return sole_to_torso(LEFT, legs[:6]), sole_to_torso(RIGHT, legs[:1] + legs[6:])


def solve_leg(
    side: int, target_to_torso: Transform, leg: LegGeometry = NAO_LEG, min_bend: float = 0.0
) -> tuple[Floats, float]:
    """The six angles that put the sole on the target, and the distance in m by which the leg falls short.

    A leg that is too short points at the target with the sole turned as asked. `min_bend` keeps the
    knee that far from straight, where its speed has no bound.
    """
    (px, py, pz), (r0, r1, r2, r3, r4, r5, r6, r7, r8) = target_to_torso
    out = OUTWARD[side]
    # The hip as seen from the ankle, along the sole's axes.
    x, y, z = -leg.hip_back - px, out * leg.hip_out - py, -leg.hip_down - pz
    x, y, z = r0 * x + r3 * y + r6 * z, r1 * x + r4 * y + r7 * z, r2 * x + r5 * y + r8 * z - leg.ankle_height
    femur, tibia, wanted = leg.femur, leg.tibia, hypot(x, y, z)
    squares, product = femur * femur + tibia * tibia, 2.0 * femur * tibia
    cosine, straightest, short = (wanted * wanted - squares) / product, cos(min_bend), 0.0
    if not -1.0 <= cosine <= straightest:
        cosine = clamp(cosine, -1.0, straightest)
        short = abs(wanted - sqrt(squares + product * cosine))
    bend = acos(cosine)
    knee = bend - leg.straight_bend
    ankle_roll = atan2(y, z)
    ankle_pitch = atan2(-x, hypot(y, z)) - atan2(femur * sin(bend), tibia + femur * cosine)
    # In a frame rolled by 45°, the slanted hip axis is a coordinate axis and the hip's angles are Euler angles.
    cr, sr = cos(ankle_roll), sin(ankle_roll)
    cp, sp = cos(knee + ankle_pitch), sin(knee + ankle_pitch)
    nx, ny, nz = r1 * cr - r2 * sr, r4 * cr - r5 * sr, r7 * cr - r8 * sr  # the knee's axis
    along, across = (ny - out * nz) * _ROOT_HALF, (nz + out * ny) * _ROOT_HALF
    yaw_pitch = atan2(out * nx, out * across)
    hip_roll = out * (atan2(hypot(nx, across), along) - pi / 4)
    toe, up = r3 - out * r6, (r4 - out * r7) * sr + (r5 - out * r8) * cr  # of the slanted axis, in the leg's plane
    hip_pitch = atan2(out * (toe * cp + up * sp), out * (toe * sp - up * cp))
    return (yaw_pitch, hip_roll, hip_pitch, knee, ankle_pitch, ankle_roll), short


def leg_jacobian(side: int, angles: Sequence[float], leg: LegGeometry = NAO_LEG) -> NDArray[np.float64]:
    """6 × 6: the sole's linear, then angular velocity in the torso frame, per joint speed."""
    yaw_pitch, hip_roll, hip_pitch = angles[:3]
    sole = sole_to_torso(side, angles, leg)
    thigh_to_torso = compose(
        about_axis(_HIP_AXES[side], yaw_pitch), compose(from_euler(hip_roll), from_euler(pitch=hip_pitch))
    )
    hip = hip_in_torso(side, leg)
    knee = add(hip, rotate(thigh_to_torso, (leg.hip_back - leg.knee_back, 0.0, -leg.thigh)))
    ankle = sole.apply((0.0, 0.0, leg.ankle_height))
    pitch_axis = thigh_to_torso[1::3]
    joints = (
        (_HIP_AXES[side], hip),
        (about_axis(_HIP_AXES[side], yaw_pitch)[0::3], hip),
        (pitch_axis, hip),
        (pitch_axis, knee),
        (pitch_axis, ankle),
        (sole.rotation[0::3], ankle),
    )
    return np.array([cross(axis, subtract(sole.position, origin)) + axis for axis, origin in joints]).T


def leg_jacobian_in_sole(side: int, angles: Sequence[float], leg: LegGeometry = NAO_LEG) -> NDArray[np.float64]:
    """The same along the sole's own axes, in which its force cells measure (Liu 2015, appendix D)."""
    torso_to_sole = np.reshape(sole_to_torso(side, angles, leg).rotation, (3, 3)).T
    return np.asarray(np.kron(np.eye(2), torso_to_sole) @ leg_jacobian(side, angles, leg))
