"""The torso yaw at which both legs want the same HipYawPitch angle (Hugel and Jouandeau 2014).

Eleven motors cannot meet the twelve constraints of two sole poses. Giving up torso yaw keeps both exact.
"""

from __future__ import annotations

from math import atan, atan2, copysign, cos, sin, sqrt, tan, tau

from nao_gait.kinematics.leg import hip_in_torso
from nao_gait.kinematics.spatial import (
    Transform,
    Vector,
    compose,
    cross,
    from_euler,
    rotate,
    subtract,
    unrotate,
)
from nao_gait.model.dimensions import NAO_LEG, LegGeometry
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT, SIDES
from nao_gait.numerics import Floats, clamp, wrap_angle

_SAMPLES = tuple(
    (angle, cos(angle), sin(angle), cos(2 * angle), sin(2 * angle)) for angle in (k * tau / 5 for k in range(5))
)
_MAX_YAW_FROM_FEET = 0.8  # rad; walking stays under 0.3, and the next root lies beyond 1.5
_MAX_NEWTON_STEPS = 12


def trunk_frame_quadratic(
    left_in_torso: Vector, right_in_torso: Vector, foot_angle: float, lean: float, leg: LegGeometry = NAO_LEG
) -> Floats:
    """A, B' and C' of the paper's equation 22, a quadratic in the tangent of the right foot's yaw."""

    def terms(side: int, sole_in_torso: Vector) -> Floats:
        x, y, below = subtract(hip_in_torso(side, leg), sole_in_torso)
        z, foot, c, s = -below, leg.ankle_height, cos(lean), sin(lean)
        return foot * c + z, y * s, foot * s + x, -OUTWARD[side] * (foot + z * c + x * s) - y * c

    l1, l2, l3, l4 = terms(LEFT, left_in_torso)
    r1, r2, r3, r4 = terms(RIGHT, right_in_torso)
    t = tan(foot_angle)
    s1, s2, s3, s4 = l3 * t + l4, l3 - l4 * t, l1 * t + l2, l1 - l2 * t
    return r1 * s2 - r3 * s4, r1 * s1 + r2 * s2 - r3 * s3 - r4 * s4, r2 * s1 - r4 * s3


def trunk_frame_right_yaw(
    left_in_torso: Vector, right_in_torso: Vector, foot_angle: float, lean: float, leg: LegGeometry = NAO_LEG
) -> float:
    """The paper's solution: the right sole's yaw, with both sole positions held in the torso's frame.

    The soles are flat, the left one is turned `foot_angle` from the right, and the torso leans forward
    by `lean`. Without a real root, this is the yaw at which the legs disagree least.
    """
    a, b, c = trunk_frame_quadratic(left_in_torso, right_in_torso, foot_angle, lean, leg)
    discriminant = b * b - 4.0 * a * c
    if discriminant < 0.0:
        return atan(-b / (2.0 * a))
    # Unlike the textbook form, this one holds at A = 0, which is ordinary standing.
    denominator = b + copysign(sqrt(discriminant), b)
    return atan(-2.0 * c / denominator) if denominator else 0.0


def mean_heading(left_to_world: Transform, right_to_world: Transform) -> float:
    left, right = (atan2(sole.rotation[3], sole.rotation[0]) for sole in (left_to_world, right_to_world))
    return right + wrap_angle(left - right) / 2.0


def mismatch_series(
    torso: Transform, soles: tuple[Transform, Transform], heading: float, leg: LegGeometry = NAO_LEG
) -> Floats:
    """k0, a1, b1, a2, b2 of the hips' disagreement G(u) = k0 + a1 cos u + b1 sin u + a2 cos 2u + b2 sin 2u.

    `torso` has a tilt but no yaw yet, and u is its yaw less `heading`. G has no higher harmonics, so
    five samples give it exactly.
    """
    hips = [rotate(torso.rotation, hip_in_torso(side, leg)) for side in SIDES]
    toes = [sole.rotation[0::3] for sole in soles]
    ankles = [subtract(sole.apply((0.0, 0.0, leg.ankle_height)), torso.position) for sole in soles]

    def knee_axis(side: int, c: float, s: float) -> Vector:
        (tx, ty, tz), (ax, ay, az), (hx, hy, hz) = toes[side], ankles[side], hips[side]
        toe = (c * tx + s * ty, c * ty - s * tx, tz)
        hip_to_ankle = (c * ax + s * ay - hx, c * ay - s * ax - hy, az - hz)
        return unrotate(torso.rotation, cross(toe, hip_to_ankle))

    k0 = a1 = b1 = a2 = b2 = 0.0
    for angle, c1, s1, c2, s2 in _SAMPLES:
        c, s = cos(heading + angle), sin(heading + angle)
        (lx, ly, lz), (rx, ry, rz) = knee_axis(LEFT, c, s), knee_axis(RIGHT, c, s)
        g = 0.4 * (rx * (lz + ly) - lx * (rz - ry))
        k0, a1, b1, a2, b2 = k0 + g / 2.0, a1 + g * c1, b1 + g * s1, a2 + g * c2, b2 + g * s2
    return k0, a1, b1, a2, b2


def world_frame_torso_yaw(torso: Transform, soles: tuple[Transform, Transform], leg: LegGeometry = NAO_LEG) -> float:
    """The torso's yaw with both soles fixed in the world, for any torso tilt and tilted soles."""
    heading = mean_heading(*soles)
    k0, a1, b1, a2, b2 = mismatch_series(torso, soles, heading, leg)
    u = 0.0
    for _ in range(_MAX_NEWTON_STEPS):
        c1, s1, c2, s2 = cos(u), sin(u), cos(2.0 * u), sin(2.0 * u)
        slope = b1 * c1 - a1 * s1 + 2.0 * (b2 * c2 - a2 * s2)
        if slope == 0.0:
            break
        change = (k0 + a1 * c1 + b1 * s1 + a2 * c2 + b2 * s2) / slope
        u = clamp(u - change, -_MAX_YAW_FROM_FEET, _MAX_YAW_FROM_FEET)
        if abs(change) < 1e-9:  # convergence is quadratic, so what remains is rounding
            break
    return heading + u


def with_yaw(torso: Transform, yaw: float) -> Transform:
    return Transform(torso.position, compose(from_euler(yaw=yaw), torso.rotation))
