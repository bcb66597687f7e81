"""Both legs at once: exact where the targets can be reached, and as near as possible where not."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import cos, hypot, sin
from operator import le, sub

import numpy as np
from scipy.optimize import lsq_linear

from nao_gait.kinematics.coupled_hips import mean_heading, trunk_frame_right_yaw, world_frame_torso_yaw
from nao_gait.kinematics.leg import leg_jacobian, sole_to_torso, solve_leg
from nao_gait.kinematics.spatial import Transform, Vector, compose, from_euler, subtract, transpose
from nao_gait.model.dimensions import NAO_LEG, LegGeometry
from nao_gait.model.joints import LEFT, LEGS, LOWER, RIGHT, SIDES, UPPER
from nao_gait.model.poses import STAND
from nao_gait.numerics import Floats, blend, smoothstep
from nao_gait.signals import Legs

JointRanges = tuple[Floats, Floats]
NAO_RANGES: JointRanges = (LOWER[LEGS], UPPER[LEGS])

_EXACT = 1e-9  # m and rad
_FARTHEST = 1e6  # m; squares of larger coordinates could overflow
_METRES_PER_RADIAN = 0.1  # a sole's tilt counts as the distance by which it moves the toe
_DAMPING = 0.01  # m/rad; keeps the search unique, and so continuous, where a joint has no leverage
_MAX_PULL = 0.05  # m of error acted on per round, as the linear model holds only nearby
_ROUNDS = 4
_TRUSTED_EXCESS = 0.35  # rad beyond a range; the nearest singularity is 0.4 beyond the hip roll's
_COLUMNS = ([0, 1, 2, 3, 4, 5], [0, 6, 7, 8, 9, 10])  # each leg's motors among the eleven


_NO_SOLUTION = Legs(STAND[LEGS], 0.0, False)


def solve_world(
    torso: Transform,
    left_to_world: Transform,
    right_to_world: Transform,
    leg: LegGeometry = NAO_LEG,
    ranges: JointRanges | None = NAO_RANGES,
    min_bend: float = 0.0,
) -> Legs:
    """Leg angles for two soles fixed in the world. `torso` gives its position and tilt; its yaw is solved.

    Targets that are not finite give a plain stand, marked unreachable.
    """
    soles = (left_to_world, right_to_world)
    if not hypot(*torso[0], *torso[1], *soles[0][0], *soles[0][1], *soles[1][0], *soles[1][1]) < _FARTHEST:
        return _NO_SOLUTION

    yaw = world_frame_torso_yaw(torso, soles, leg)
    return _exact(_soles_to_torso(torso, soles, yaw), yaw, leg, ranges, min_bend) or _nearest(
        partial(_soles_to_torso, torso, soles), yaw, mean_heading(*soles), leg, ranges or NAO_RANGES, min_bend
    )


def _soles_to_torso(torso: Transform, soles_to_world: tuple[Transform, Transform], yaw: float) -> list[Transform]:
    """`relative_to` the torso with this yaw, written out as it runs in each cycle."""
    (ox, oy, oz), (a, d, g, b, e, h, c, f, i) = torso  # read as its transpose
    cy, sy = cos(yaw), sin(yaw)
    a, b, d, e = cy * a - sy * b, sy * a + cy * b, cy * d - sy * e, sy * d + cy * e
    g, h, soles = cy * g - sy * h, sy * g + cy * h, []
    for (x, y, z), (j, k, m, n, o, p, q, r, s) in soles_to_world:
        x, y, z = x - ox, y - oy, z - oz
        rotation = (
            a * j + b * n + c * q, a * k + b * o + c * r, a * m + b * p + c * s,
            d * j + e * n + f * q, d * k + e * o + f * r, d * m + e * p + f * s,
            g * j + h * n + i * q, g * k + h * o + i * r, g * m + h * p + i * s,
        )  # fmt: skip
        soles.append(Transform((a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z), rotation))
    return soles


def solve_trunk(
    left_in_torso: Vector,
    right_in_torso: Vector,
    foot_angle: float,
    lean: float = 0.0,
    leg: LegGeometry = NAO_LEG,
    ranges: JointRanges | None = NAO_RANGES,
) -> Legs:
    """The paper's problem: flat soles, `foot_angle` apart, at positions fixed in a torso that leans forward.

    The torso's yaw is given from the right sole, so it is minus the paper's phi_R.
    """
    if not hypot(*left_in_torso, *right_in_torso, foot_angle, lean) < _FARTHEST:
        return _NO_SOLUTION
    level_to_torso = from_euler(pitch=-lean)

    def targets_at(yaw: float) -> list[Transform]:
        return [
            Transform(left_in_torso, compose(level_to_torso, from_euler(yaw=foot_angle - yaw))),
            Transform(right_in_torso, compose(level_to_torso, from_euler(yaw=-yaw))),
        ]

    right_yaw = trunk_frame_right_yaw(left_in_torso, right_in_torso, foot_angle, lean, leg)
    return _exact(targets_at(-right_yaw), -right_yaw, leg, ranges, 0.0) or _nearest(
        targets_at, -right_yaw, foot_angle / 2.0, leg, ranges or NAO_RANGES, 0.0
    )


def _exact(
    soles_to_torso: list[Transform], yaw: float, leg: LegGeometry, ranges: JointRanges | None, min_bend: float
) -> Legs | None:
    """None if the hips disagree or a joint is beyond its range. Without `ranges` there is always an answer."""
    left, left_short = solve_leg(LEFT, soles_to_torso[LEFT], leg, min_bend)
    right, right_short = solve_leg(RIGHT, soles_to_torso[RIGHT], leg, min_bend)
    angles, agree = ((left[0] + right[0]) / 2.0, *left[1:], *right[1:]), abs(left[0] - right[0]) < _EXACT
    if not ranges or (agree and all(map(le, ranges[0], angles)) and all(map(le, angles, ranges[1]))):
        return Legs(angles, yaw, agree and left_short < _EXACT and right_short < _EXACT)
    return None


def _nearest(
    targets_at: Callable[[float], list[Transform]],
    yaw: float,
    plain_yaw: float,
    leg: LegGeometry,
    ranges: JointRanges,
    min_bend: float,
) -> Legs:
    """`targets_at` gives both soles in the torso's frame, for a torso yaw. `plain_yaw` is midway between the feet."""
    left, right = (solve_leg(side, target, leg, min_bend)[0] for side, target in enumerate(targets_at(yaw)))
    angles, mismatch = ((left[0] + right[0]) / 2.0, *left[1:], *right[1:]), abs(left[0] - right[0])
    excess = max(*map(sub, ranges[0], angles), *map(sub, angles, ranges[1]))
    # Far outside the ranges the closed form has singularities, so there the search starts from a plain stand.
    doubt = smoothstep(max(excess, mismatch) / _TRUSTED_EXCESS)
    yaw += doubt * (plain_yaw - yaw)
    # It aims at what the legs' length allows, so that it sets in without a jump.
    aims = [sole_to_torso(s, solve_leg(s, t, leg, min_bend)[0], leg) for s, t in enumerate(targets_at(yaw))]
    return Legs(_nearest_in_range(blend(angles, STAND[LEGS], doubt), aims, leg, ranges, min_bend), yaw, False)


def _nearest_in_range(
    angles: Floats, targets_to_torso: list[Transform], leg: LegGeometry, ranges: JointRanges, min_bend: float
) -> Floats:
    """Bounded Gauss-Newton on both soles' errors: the free joints make up for those on their stops."""
    lower, upper = np.array(ranges[0]), np.array(ranges[1])
    knees = [_COLUMNS[side][3] for side in SIDES]
    lower[knees] = np.maximum(lower[knees], min_bend - leg.straight_bend)
    q = np.clip(angles, lower, upper)
    weights = np.repeat([1.0, _METRES_PER_RADIAN], 3)
    matrix, errors = np.vstack([np.zeros((12, 11)), _DAMPING * np.eye(11)]), np.zeros(23)
    for _ in range(_ROUNDS):
        for side, target in enumerate(targets_to_torso):
            rows, own = slice(6 * side, 6 * side + 6), q[_COLUMNS[side]].tolist()
            error = weights * _pose_error(sole_to_torso(side, own, leg), target)
            errors[rows] = error * _MAX_PULL / max(float(np.linalg.norm(error)), _MAX_PULL)
            matrix[rows, _COLUMNS[side]] = weights[:, None] * leg_jacobian(side, own, leg)
        q = np.clip(q + lsq_linear(matrix, errors, (lower - q, upper - q), method="bvls").x, lower, upper)
    return tuple(q.tolist())


def _pose_error(actual: Transform, target: Transform) -> Floats:
    r = compose(target.rotation, transpose(actual.rotation))
    return (*subtract(target.position, actual.position), (r[7] - r[5]) / 2, (r[2] - r[6]) / 2, (r[3] - r[1]) / 2)
