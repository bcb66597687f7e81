"""The torso yaw at which both legs want the same HipYawPitch angle (Hugel and Jouandeau 2014).

Eleven motors cannot meet the twelve constraints of two sole poses. Giving up torso yaw keeps both exact.
"""

from __future__ import annotations

from math import atan, copysign, cos, sin, sqrt, tan

from nao_gait.kinematics.leg import hip_in_torso
from nao_gait.kinematics.spatial import (
    Transform,
    Vector,
    subtract,
    yaw_of,
)
from nao_gait.model.dimensions import NAO_LEG, LegGeometry
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT
from nao_gait.numerics import Floats, clamp, wrap_angle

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
    left, right = yaw_of(left_to_world.rotation), yaw_of(right_to_world.rotation)
    return right + wrap_angle(left - right) / 2.0


def _knee_axis_terms(side: int, torso: Transform, sole: Transform, leg: LegGeometry) -> Floats:
    """The knee's axis n = toe × (ankle - hip) in the torso's frame, as a function of the torso's yaw.

    The leg wants tan(HipYawPitch) = √2 nx / (nz ± ny). Both parts have the form k + a cos(yaw) + b sin(yaw):
    these are k, a and b of the one, then of the other.
    """
    (px, py, pz), (r0, r1, r2, r3, r4, r5, r6, r7, r8) = torso
    (ax, ay, az), (tx, _, ux, ty, _, uy, tz, _, uz) = sole
    ax, ay, az = ax + leg.ankle_height * ux - px, ay + leg.ankle_height * uy - py, az + leg.ankle_height * uz - pz
    wx, wy, wz = ty * az - tz * ay, tz * ax - tx * az, tx * ay - ty * ax  # toe × ankle
    out = OUTWARD[side]
    back, aside, down = leg.hip_back, out * leg.hip_out, leg.hip_down
    hx, hy, hz = (
        r1 * aside - r0 * back - r2 * down,
        r4 * aside - r3 * back - r5 * down,
        r7 * aside - r6 * back - r8 * down,
    )
    sx, sy, sz = r2 + out * r1, r5 + out * r4, r8 + out * r7  # along the slanted hip axis
    # For the torso's x axis and for that one: e · (toe × hip) = toe · (hip × e).
    dx, dy, dz = hy * r6 - hz * r3, hz * r0 - hx * r6, hx * r3 - hy * r0
    ex, ey, ez = hy * sz - hz * sy, hz * sx - hx * sz, hx * sy - hy * sx
    return (
        r6 * wz - dz * tz, r0 * wx + r3 * wy - dx * tx - dy * ty, r0 * wy - r3 * wx - dx * ty + dy * tx,
        sz * wz - ez * tz, sx * wx + sy * wy - ex * tx - ey * ty, sx * wy - sy * wx - ex * ty + ey * tx,
    )  # fmt: skip


def world_frame_torso_yaw(torso: Transform, soles: tuple[Transform, Transform], leg: LegGeometry = NAO_LEG) -> float:
    """The torso's yaw with both soles fixed in the world, for any torso tilt and tilted soles.

    `torso` has a tilt but no yaw yet. The equation is a quartic; Newton's method, started midway
    between the feet, finds the wanted root in about three steps.
    """
    lk, la, lb, lkk, laa, lbb = _knee_axis_terms(LEFT, torso, soles[LEFT], leg)
    rk, ra, rb, rkk, raa, rbb = _knee_axis_terms(RIGHT, torso, soles[RIGHT], leg)
    yaw = heading = mean_heading(*soles)
    for _ in range(_MAX_NEWTON_STEPS):
        c, s = cos(yaw), sin(yaw)
        left_top, left_bottom = lk + la * c + lb * s, lkk + laa * c + lbb * s
        right_top, right_bottom = rk + ra * c + rb * s, rkk + raa * c + rbb * s
        slope = (rb * c - ra * s) * left_bottom + right_top * (lbb * c - laa * s)
        slope -= (lb * c - la * s) * right_bottom + left_top * (rbb * c - raa * s)
        if slope == 0.0:
            break
        change = (right_top * left_bottom - left_top * right_bottom) / slope
        yaw = clamp(yaw - change, heading - _MAX_YAW_FROM_FEET, heading + _MAX_YAW_FROM_FEET)
        if abs(change) < 1e-8:  # convergence is quadratic, so what remains is rounding
            break
    return yaw
