"""The ways in which a simulated robot can start on the floor."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nao_gait.kinematics.body import links_to_torso
from nao_gait.kinematics.spatial import from_euler, rotate
from nao_gait.model.dimensions import LEFT_SOLE_OUTLINE, NAO_LEG
from nao_gait.model.joints import JOINT_COUNT, LOWER, OUTWARD, UPPER
from nao_gait.model.links import FOOT_LINKS, LINKS
from nao_gait.model.poses import symmetric_pose, uneven_pose
from nao_gait.numerics import Floats


class Start(NamedTuple):
    """The torso's angles and the joints, before the robot is let go."""

    roll: float
    pitch: float
    pose: Floats


_QUARTER = math.pi / 2
_SCATTER = 0.1  # rad
_SLACK = {"ShoulderPitch": 1.55, "ShoulderRoll": 0.35, "ElbowYaw": -0.8, "ElbowRoll": -0.2, "HipRoll": 0.1}
_FLAT = symmetric_pose(**_SLACK, HipPitch=-0.15, KneePitch=0.35, AnklePitch=0.3)
_CURLED = symmetric_pose(
    ShoulderPitch=0.8, ShoulderRoll=0.1, ElbowRoll=-0.2, HipRoll=0.05, HipPitch=-0.7, KneePitch=1.1
)
_SEATED = symmetric_pose(**_SLACK | {"ShoulderPitch": 1.1, "ShoulderRoll": 0.9}, HipYawPitch=-0.5, HipPitch=-1.5)
_ON_THE_BELLY = symmetric_pose(ShoulderPitch=0.95, ShoulderRoll=-0.1, ElbowRoll=-1.45, HipRoll=0.1, KneePitch=0.3)
_BEHIND_THE_BACK = symmetric_pose(ShoulderPitch=2.08, ShoulderRoll=0.05, ElbowYaw=0.45, ElbowRoll=-1.4, KneePitch=0.3)
_CROSSED = uneven_pose(
    symmetric_pose(**_SLACK | {"HipRoll": -0.35}, HipPitch=-0.9, KneePitch=0.2),
    symmetric_pose(**_SLACK | {"HipRoll": -0.35}, HipPitch=0.2, KneePitch=0.2),
)

STARTS = {
    "front": Start(0.0, _QUARTER, _FLAT),
    "back": Start(0.0, -_QUARTER, _FLAT),
    "left": Start(-_QUARTER, 0.0, _CURLED),
    "right": Start(_QUARTER, 0.0, _CURLED),
    "sitting": Start(0.0, 0.25, _SEATED),
    "front_on_an_arm": Start(0.0, _QUARTER, uneven_pose(_ON_THE_BELLY, _FLAT)),
    "back_on_an_arm": Start(0.0, -_QUARTER, uneven_pose(_FLAT, _BEHIND_THE_BACK)),
    "legs_crossed": Start(0.0, -_QUARTER, _CROSSED),
    # These two need a wall: see `benchmarks.trials.get_up`.
    "back_to_a_wall": Start(0.0, -0.7, symmetric_pose(**_SLACK, HipPitch=-0.9, KneePitch=0.2)),
    "face_to_a_wall": Start(0.0, 0.75, symmetric_pose(**_SLACK, HipPitch=-0.6, KneePitch=1.5, AnklePitch=0.8)),
}


def scattered(start: Start, seed: int) -> Start:
    """No two falls end alike."""
    errors = np.random.default_rng([seed, 7]).uniform(-_SCATTER, _SCATTER, JOINT_COUNT)
    return start._replace(pose=tuple(np.clip(start.pose + errors, LOWER, UPPER).tolist()))


def extent(start: Start, direction: Floats) -> float:
    """How far the covers reach from the torso's origin, along this direction of the level frame."""
    links, torso_to_level = links_to_torso(start.pose), from_euler(start.roll, start.pitch)
    balls = [
        (links[link.name].apply(end), shape.radius)
        for link in LINKS.values()
        for shape in link.shapes
        for end in (shape.start, shape.end or shape.start)
    ]
    for foot, outward in zip(FOOT_LINKS, OUTWARD):
        balls += [(links[foot].apply((x, outward * y, -NAO_LEG.ankle_height)), 0.0) for x, y in LEFT_SOLE_OUTLINE]
    return max(math.fsum(a * b for a, b in zip(rotate(torso_to_level, at), direction)) + size for at, size in balls)
