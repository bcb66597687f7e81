"""The links' shapes as the spheres, cylinders and boxes that URDF and SDF both have."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from nao_gait.model.dimensions import LEFT_SOLE_OUTLINE, NAO_LEG
from nao_gait.model.joints import OUTWARD
from nao_gait.model.links import FOOT_LINKS, SOLE_THICKNESS, Link
from nao_gait.numerics import Floats, blend

_LEVEL = (0.0, 0.0, 0.0)


class Solid(NamedTuple):
    kind: str
    size: Mapping[str, object]  # by the names that both formats give them
    centre: Floats
    angles: Floats  # roll, pitch, yaw
    colour: str = "shell"
    collides: bool = True


def solids_of(link: Link) -> Iterator[Solid]:
    """A capsule becomes a cylinder between two spheres."""
    for shape in link.shapes:
        ball = Solid("sphere", {"radius": shape.radius}, shape.start, _LEVEL, shape.colour, shape.collides)
        yield ball
        if shape.end:
            x, y, z = (b - a for a, b in zip(shape.start, shape.end, strict=True))
            angles = (0.0, math.atan2(math.hypot(x, y), z), math.atan2(y, x))
            size = {"radius": shape.radius, "length": math.hypot(x, y, z)}
            yield ball._replace(kind="cylinder", size=size, centre=blend(shape.start, shape.end, 0.5), angles=angles)
            yield ball._replace(centre=shape.end)
    if link.name in FOOT_LINKS:
        xs, ys = zip(*LEFT_SOLE_OUTLINE, strict=True)
        y = OUTWARD[FOOT_LINKS.index(link.name)] * (min(ys) + max(ys)) / 2
        centre = ((min(xs) + max(xs)) / 2, y, SOLE_THICKNESS / 2 - NAO_LEG.ankle_height)
        yield Solid("box", {"size": (max(xs) - min(xs), max(ys) - min(ys), SOLE_THICKNESS)}, centre, _LEVEL)
