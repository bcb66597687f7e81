"""The three approximate solutions for the coupled hip that Hugel and Jouandeau 2014 cite. Only for comparison."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from scipy.optimize import brentq

from nao_gait.kinematics.coupled_hips import mean_heading
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.leg import sole_to_torso, solve_leg
from nao_gait.kinematics.spatial import Transform, from_euler, with_yaw
from nao_gait.model.dimensions import SOLE_OUTLINES, LegGeometry
from nao_gait.model.joints import LEFT, RIGHT, SIDES
from nao_gait.numerics import Floats

Angles = list[Floats]  # each leg's six; the first is the same in both
_ITERATIONS, _GAIN = 3, 0.35  # the swing foot's yaw error changes about twice as fast as the torso's yaw
_WIDEST_ERROR = 0.8  # rad


def _fictive_yaw(torso: Transform, soles: Sequence[Transform], support: int, leg: LegGeometry) -> tuple[Angles, float]:
    """The support leg sets the shared joint. The swing sole turns about its normal, by the second result, to agree."""
    targets = [sole.relative_to(torso) for sole in soles]
    carrying = solve_leg(support, targets[support], leg)[0]

    def swinging(turn: float) -> Floats:
        return solve_leg(1 - support, targets[1 - support].times(Transform((0.0,) * 3, from_euler(yaw=turn))), leg)[0]

    turn = brentq(lambda turn: swinging(turn)[0] - carrying[0], -_WIDEST_ERROR, _WIDEST_ERROR)
    return [carrying if side == support else swinging(turn) for side in SIDES], turn


def fictive_joint(torso: Transform, soles: Sequence[Transform], support: int, leg: LegGeometry) -> Angles:
    """Graf and Röfer: a yaw joint at the swing foot, which the robot lacks, takes up the difference."""
    return _fictive_yaw(with_yaw(torso, mean_heading(*soles)), soles, support, leg)[0]


def iterated_yaw(torso: Transform, soles: Sequence[Transform], support: int, leg: LegGeometry) -> Angles:
    """Alcaraz-Jiménez: a proportional law turns the torso against that joint's angle, three times."""
    yaw = mean_heading(*soles)
    for _ in range(_ITERATIONS):
        yaw -= _GAIN * _fictive_yaw(with_yaw(torso, yaw), soles, support, leg)[1]
    return _fictive_yaw(with_yaw(torso, yaw), soles, support, leg)[0]


def bisector(torso: Transform, soles: Sequence[Transform], support: int, leg: LegGeometry) -> Angles:
    """Hugel and Jouandeau 2012: the torso faces midway between the feet, and the legs are taken to agree."""
    torso = with_yaw(torso, mean_heading(*soles))
    angles = [solve_leg(side, soles[side].relative_to(torso), leg)[0] for side in SIDES]
    return [(angles[support][0], *own[1:]) for own in angles]


def exact(torso: Transform, soles: Sequence[Transform], support: int, leg: LegGeometry) -> Angles:
    legs = solve_world(torso, soles[LEFT], soles[RIGHT], leg, None)
    return [legs.left, legs.right]


METHODS: dict[str, Callable[[Transform, Sequence[Transform], int, LegGeometry], Angles]] = {
    "fictive foot joint": fictive_joint,
    "iterated torso yaw": iterated_yaw,
    "torso on the bisector": bisector,
    "exact": exact,
}


def foot_error(angles: Angles, soles: Sequence[Transform], support: int, leg: LegGeometry) -> float:
    """m by which the swing sole's worst corner is off, when the support sole is where it should be."""
    swing, made = 1 - support, [sole_to_torso(side, angles[side], leg) for side in SIDES]
    actual, wanted = made[swing].relative_to(made[support]), soles[swing].relative_to(soles[support])
    return max(math.dist(actual.apply((x, y, 0.0)), wanted.apply((x, y, 0.0))) for x, y in SOLE_OUTLINES[swing])
