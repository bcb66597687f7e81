"""The pose that a gait moves about."""

from __future__ import annotations

import math
from typing import NamedTuple

from nao_gait.coordinates import SolePose, TorsoPose
from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.joints import OUTWARD
from nao_gait.numerics import approach
from nao_gait.parameters.gait import Gait

_SPEED = 0.02  # m/s
_LEAN_SPEED = 0.1  # rad/s


class Foot(NamedTuple):
    """A level sole, as an offset from its place in the stand."""

    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    yaw: float = 0.0


class Stance:
    """Follows its parameters slowly, so that tuning in mid-walk does not jerk the robot."""

    def __init__(self, p: Gait) -> None:
        self.hip_height, self.hip_forward, self.lean = p.hip_height, p.hip_forward, p.lean
        self.width, self.foot_gap = p.stance_width, p.foot_gap
        self.side_lean = p.side_lean

    def has_reached(self, p: Gait) -> bool:
        wanted = (p.hip_height, p.hip_forward, p.stance_width, p.foot_gap, p.lean, p.side_lean)
        return wanted == (self.hip_height, self.hip_forward, self.width, self.foot_gap, self.lean, self.side_lean)

    def follow(self, p: Gait, dt: float) -> None:
        if self.has_reached(p):
            return
        self.hip_height = approach(self.hip_height, p.hip_height, _SPEED * dt)
        self.hip_forward = approach(self.hip_forward, p.hip_forward, _SPEED * dt)
        self.width = approach(self.width, p.stance_width, _SPEED * dt)
        self.foot_gap = approach(self.foot_gap, p.foot_gap, _SPEED * dt)
        self.lean = approach(self.lean, p.lean, _LEAN_SPEED * dt)
        self.side_lean = approach(self.side_lean, p.side_lean, _LEAN_SPEED * dt)

    @property
    def balance_point(self) -> float:
        """How far the centre of mass is ahead of the ankles, to within 1 mm: a fit over the stances allowed."""
        return 0.001 + 0.75 * self.hip_forward + 0.079 * self.lean + 0.041 * math.sqrt(0.248 - self.hip_height)

    def torso(self, hip_shift: float = 0.0, hip_drop: float = 0.0, aside: float = 0.0) -> TorsoPose:
        """The torso's pose in the walk frame. It leans about the hips."""
        x = self.hip_forward + hip_shift + NAO_LEG.hip_down * math.sin(self.lean)
        height = self.hip_height - hip_drop + NAO_LEG.hip_down * math.cos(self.lean)
        return TorsoPose(x, aside, height, self.side_lean, self.lean)

    def sole(self, side: int, foot: Foot, pitch: float = 0.0) -> SolePose:
        return SolePose(foot.x, OUTWARD[side] * self.width / 2.0 + foot.y, foot.z, 0.0, pitch, foot.yaw)
