"""What a get-up motion is made of."""

from __future__ import annotations

from typing import NamedTuple

from nao_gait.model.joints import INDEX
from nao_gait.model.poses import mirrored
from nao_gait.numerics import Floats

_BENT = 1.54  # rad


class Keyframe(NamedTuple):
    """One phase: a move to a pose, and the wait until the torso has followed."""

    name: str  # what the robot does, as it is said in a failure's reason
    pose: Floats
    seconds: float
    bow: Floats = ()  # rad: the least and the most at its end (see `lying.bow_of`); empty if any will do
    places_arms: bool = False  # the next phase needs the arms where they are told, so a trapped one is a failure
    on_feet: bool = False  # at its end, the soles alone carry the robot


Motion = tuple[Keyframe, ...]


def with_bent_elbows(motion: Motion) -> Motion:
    """Arms that are being placed then need half the room."""
    bent = {INDEX["LElbowRoll"]: -_BENT, INDEX["RElbowRoll"]: _BENT}
    return tuple(
        keyframe._replace(pose=tuple(bent.get(joint, angle) for joint, angle in enumerate(keyframe.pose)))
        if keyframe.places_arms
        else keyframe
        for keyframe in motion
    )


def to_the_other_side(motion: Motion) -> Motion:
    return tuple(keyframe._replace(pose=mirrored(keyframe.pose)) for keyframe in motion)
