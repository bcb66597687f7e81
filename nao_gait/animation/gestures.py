"""The gestures that come with the suite. Each ends in the walk's pose."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from nao_gait.animation.keys import Key, Timeline
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import INDEX, JOINT_NAMES, LEGS
from nao_gait.model.poses import STAND, mirrored
from nao_gait.numerics import Floats

_Angles = Mapping[str, float]


class Gesture(NamedTuple):
    description: str
    poses: Sequence[tuple[float, _Angles]]  # with their seconds from the start; a joint left out is as in the walk
    is_mirrored: bool = False

    def timeline(self) -> Timeline:
        used = tuple(float(any(name in angles for _, angles in self.poses)) for name in JOINT_NAMES)
        poses = [tuple(angles.get(name, STAND[INDEX[name]]) for name in JOINT_NAMES) for _, angles in self.poses]
        if self.is_mirrored:
            used, poses = mirrored(used), list(map(mirrored, poses))
        return Timeline({
            name: [Key(0, time, pose[joint]) for (time, _), pose in zip(self.poses, poses)]
            for joint, name in enumerate(JOINT_NAMES) if used[joint]
        })  # fmt: skip


def _right_arm(*angles: float) -> _Angles:
    return dict(zip(("RShoulderPitch", "RShoulderRoll", "RElbowYaw", "RElbowRoll", "RWristYaw", "RHand"), angles))


def _legs(torso: Floats = (0.012, 0.0, 0.305, 0.0, 0.0), right_sole: Floats = (0.0, -0.05, 0.0)) -> _Angles:
    """From the torso's x, y, z, roll and pitch, with the left sole in its place."""
    angles = solve_world(Transform.from_pose(torso), Transform((0.0, 0.05, 0.0)), Transform(right_sole)).angles
    return dict(zip(JOINT_NAMES[LEGS], angles))


def _on_the_left_foot(ahead: float, up: float) -> _Angles:
    """With the right sole there. The arms swing against it."""
    legs = _legs((0.014 - 0.15 * ahead, 0.068, 0.305, -0.06, 0.0), (ahead, -0.05, up))
    arms = {"LShoulderPitch": 1.57 - 6.0 * ahead, "RShoulderPitch": 1.57 + 4.0 * ahead}
    return {**legs, **arms, "LShoulderRoll": 0.25, "RShoulderRoll": -0.35}


_WAVE_OUT, _WAVE_IN = _right_arm(-1.1, -0.75, 0.2, 0.35, 0.0, 1.0), _right_arm(-1.1, -0.45, 0.2, 0.95, 0.0, 1.0)
_POINTING = _right_arm(-0.1, -0.1, 1.2, 0.1, 0.3, 0.7)
_BOWING = {**_legs((0.036, 0.0, 0.295, 0.0, 0.65)), "HeadPitch": 0.3, "LShoulderPitch": 1.45, "RShoulderPitch": 1.45}
_KICK = (
    (0.2, _legs()), (1.3, _on_the_left_foot(0.0, 0.0)), (1.8, _on_the_left_foot(-0.02, 0.03)),
    (2.3, _on_the_left_foot(-0.06, 0.035)), (2.62, _on_the_left_foot(0.085, 0.035)),
    (3.3, _on_the_left_foot(0.0, 0.025)), (3.8, _on_the_left_foot(0.0, 0.0)), (4.9, _legs()),
)  # fmt: skip

GESTURES = {
    "wave": Gesture(
        "waves with the right hand",
        [*zip((1.4, 1.8, 2.2, 2.6, 3.0), (_WAVE_OUT, _WAVE_IN) * 3), (4.4, {})],
    ),
    "nod": Gesture(
        "nods twice",
        [*zip((0.35, 0.7, 1.05), ({"HeadPitch": angle} for angle in (0.35, -0.1, 0.35))), (1.45, {})],
    ),
    "shake_head": Gesture(
        "shakes its head",
        [*zip((0.3, 0.75, 1.2, 1.65), ({"HeadYaw": angle} for angle in (0.45, -0.45) * 2)), (2.0, {})],
    ),
    "point": Gesture("points ahead with the right arm", [(1.0, _POINTING), (2.2, _POINTING), (3.3, {})]),
    "bow": Gesture("bows from the hips", [(0.2, _legs()), (1.6, _BOWING), (2.2, _BOWING), (3.6, _legs())]),
    "kick_left": Gesture("kicks with the left foot", _KICK, is_mirrored=True),
    "kick_right": Gesture("kicks with the right foot", _KICK),
}
