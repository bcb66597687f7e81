"""How near the two soles are to each other."""

from __future__ import annotations

import math

from nao_gait.model.dimensions import LEFT_SOLE_OUTLINE

_INNER_EDGE = tuple(point for point in LEFT_SOLE_OUTLINE if point[1] < 0.0)
_WIDEST, _LONGEST = -min(y for _, y in _INNER_EDGE), max(abs(x) for x, _ in _INNER_EDGE)


def inward_reach(toes_out: float) -> float:
    """The m by which a sole that is turned so many rad outward reaches in from its ankle."""
    c, s = math.cos(toes_out), math.sin(toes_out)
    return -min([s * x + c * y for x, y in _INNER_EDGE])


def missing_room(ankles_apart: float, left_yaw: float, right_yaw: float, gap: float) -> float:
    """By how much the ankles must move apart sideways for `gap` between the soles; 0 if they have that."""
    if ankles_apart - 2.0 * _WIDEST - _LONGEST * (abs(left_yaw) + abs(right_yaw)) >= gap:  # clear by a quick bound
        return 0.0
    return max(gap + inward_reach(left_yaw) + inward_reach(-right_yaw) - ankles_apart, 0.0)
