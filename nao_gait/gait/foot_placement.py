"""Where feet may stand in the walk frame."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

from nao_gait.gait.stance import Foot, Stance
from nao_gait.kinematics.sole_gap import inward_reach, missing_room
from nao_gait.model.joints import OUTWARD
from nao_gait.planar import Pose
from nao_gait.signals import Footstep


def inner_edge(side: int, foot: Foot, stance_width: float) -> float:
    """How far the sole stays on its own side of the walk frame's x axis, in m.

    While the two feet's figures add up to more than zero, a line along x separates the soles.
    """
    return stance_width / 2.0 + OUTWARD[side] * foot.y - inward_reach(OUTWARD[side] * foot.yaw)


def keep_clear(side: int, foot: Foot, other: Foot, stance_width: float, gap: float) -> Foot:
    """`foot`, moved outward as far as it takes to leave `gap` between the soles."""
    out = OUTWARD[side]
    missing = missing_room(stance_width + out * (foot.y - other.y), out * foot.yaw, out * other.yaw, gap)
    return foot._replace(y=foot.y + OUTWARD[side] * missing) if missing > 0.0 else foot


def cleared(side: int, end: Foot, stance: Stance) -> Foot:
    """The end of a step, with the other foot opposite, widened as far as it takes to keep the soles apart."""
    missing = stance.foot_gap / 2.0 - inner_edge(side, end, stance.width)
    return end._replace(y=end.y + OUTWARD[side] * missing) if missing > 0.0 else end


def turned_about(side: int, angle: float, centre: float, stance_width: float) -> Foot:
    """The end of the step that turns this foot by `angle` about the point `centre` m ahead of the ankles."""
    half = angle / 2.0
    return Foot(0.0, OUTWARD[side] * stance_width / 2.0 * (math.cos(half) - 1.0) - centre * math.sin(half), 0.0, half)


def largest_turn(side: int, angle: float, centre: float, stance: Stance) -> float:
    """`angle`, or as much of it as keeps the soles apart."""
    for _ in range(20):
        if 2.0 * inner_edge(side, turned_about(side, angle, centre, stance.width), stance.width) >= stance.foot_gap:
            break
        angle *= 0.85
    return angle


def to_end(step: Footstep, stance_width: float) -> Foot:
    """The inverse of `to_footstep`."""
    sole = step.pose.relative_to(Pose().towards(step.pose, 0.5))
    return Foot(sole.x, sole.y - OUTWARD[step.side] * stance_width / 2.0, 0.0, sole.yaw)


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
