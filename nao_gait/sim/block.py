"""What a floor and a room are made of."""

from __future__ import annotations

from typing import NamedTuple

from nao_gait.kinematics.spatial import Rotation, from_euler
from nao_gait.named_tuples import Carrier
from nao_gait.numerics import Floats


class _Block(NamedTuple):
    centre: Floats
    size: Floats
    pitch: float = 0.0


class Block(Carrier, _Block):
    """A box that is pitched, and then turned about the vertical."""

    yaw = 0.0
    friction = 0.0  # zero for the floor's
    colour: Floats = ()  # red, green and blue, or none for the usual
    is_obstacle = False  # which the sonars hear, and the bumpers feel

    @property
    def to_world(self) -> Rotation:
        return from_euler(0.0, self.pitch, self.yaw)
