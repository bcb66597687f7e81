"""Where feet may stand in the walk frame."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from nao_gait.kinematics.planar import Pose
from nao_gait.model.dimensions import LEFT_SOLE_OUTLINE
from nao_gait.model.joints import OUTWARD
from nao_gait.signals import Footstep

_INNER_EDGE = tuple(point for point in LEFT_SOLE_OUTLINE if point[1] < 0.0)
_WIDEST, _LONGEST = -min(y for _, y in _INNER_EDGE), max(abs(x) for x, _ in _INNER_EDGE)


class Foot(NamedTuple):
    """A level sole, as an offset from its place in the stand."""

    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    yaw: float = 0.0


def inner_edge(side: int, foot: Foot, stance_width: float) -> float:
    """How far the sole stays on its own side of the walk frame's x axis, in m.

    While the two feet's figures add up to more than zero, a line along x separates the soles.
    """
    c, s = math.cos(foot.yaw), math.sin(OUTWARD[side] * foot.yaw)
    return stance_width / 2.0 + OUTWARD[side] * foot.y + min([s * x + c * y for x, y in _INNER_EDGE])


def keep_clear(side: int, foot: Foot, other: Foot, stance_width: float, gap: float) -> Foot:
    """`foot`, moved outward as far as it takes to leave `gap` between the soles."""
    ankles_apart = stance_width + OUTWARD[side] * (foot.y - other.y)
    if ankles_apart - 2.0 * _WIDEST - _LONGEST * (abs(foot.yaw) + abs(other.yaw)) >= gap:  # clear by a quick bound
        return foot
    missing = gap - inner_edge(side, foot, stance_width) - inner_edge(1 - side, other, stance_width)
    return foot._replace(y=foot.y + OUTWARD[side] * missing) if missing > 0.0 else foot


def to_footstep(side: int, end: Foot, stance_width: float) -> Footstep:
    """The step that ends with this foot at `end`, and the other one opposite."""
    sole = Pose(end.x, end.y + OUTWARD[side] * stance_width / 2.0, end.yaw)
    return Footstep(side, *sole.relative_to(Pose(-sole.x, -sole.y, -sole.yaw)))


def footprints(soles: Sequence[Pose], footsteps: Iterable[Footstep]) -> Iterator[tuple[int, Pose]]:
    """Each step's side and place, in the frame in which the left and right sole start at `soles`."""
    soles = list(soles)
    for step in footsteps:
        soles[step.side] = soles[1 - step.side].times(step.pose)
        yield step.side, soles[step.side]
