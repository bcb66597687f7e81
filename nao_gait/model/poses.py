"""Named whole-body poses, as joint arrays."""

from __future__ import annotations

from nao_gait.model.joints import HIP_PITCH, INDEX, JOINT_COUNT, flips
from nao_gait.numerics import Floats


def symmetric_pose(**angles: float) -> Floats:
    """A pose from the left side's angles, named without their L. Joints left out are zero."""
    pose = [0.0] * JOINT_COUNT
    for name, angle in angles.items():
        pose[INDEX.get(name, INDEX.get("L" + name, JOINT_COUNT))] = angle
        if "R" + name in INDEX:
            pose[INDEX["R" + name]] = -angle if flips(name) else angle
    return tuple(pose)


# The head and arms of the walk. The legs here are only a plausible stand: the gait decides them.
STAND = symmetric_pose(
    ShoulderPitch=1.5708, ShoulderRoll=0.17, ElbowYaw=-1.5708, ElbowRoll=-0.05,
    HipPitch=-0.43, KneePitch=0.85, AnklePitch=-0.42,
)  # fmt: skip

# Knees and ankles lie on their stops and the torso balances over the hips, so gear friction alone holds it.
CROUCH = symmetric_pose(
    ShoulderPitch=1.45, ShoulderRoll=0.17, ElbowYaw=-1.5708, ElbowRoll=-0.3,
    HipPitch=-0.945, KneePitch=2.11, AnklePitch=-1.185,
)  # fmt: skip

# As a limp V6 sags by itself: 58° forward on flat feet, with knees and ankles a little beyond the maker's ranges.
# Only with the arms back is its centre of mass still behind its toes, by a few mm.
SLUMP = symmetric_pose(
    HeadPitch=-0.3, ShoulderPitch=2.0, ShoulderRoll=0.3, ElbowYaw=-1.5708, ElbowRoll=-0.05,
    HipYawPitch=-0.445, HipRoll=-0.258, HipPitch=-1.575, KneePitch=2.152, AnklePitch=-1.226, AnkleRoll=-0.03,
)  # fmt: skip
SLUMP_PITCH = 1.012  # rad

_HIPS_PER_SLOPE = 1.5


def crouch_on(downhill: float) -> Floats:
    """For a floor that falls away ahead by so many rad. Limp ankles sink to their stops, so the hips make up for it."""
    return tuple(angle + _HIPS_PER_SLOPE * downhill * (joint in HIP_PITCH) for joint, angle in enumerate(CROUCH))


# For a fall: the head away from the floor, the arms in, the knees bent to shorten the drop.
TUCK_FORWARD = symmetric_pose(
    HeadPitch=-0.6, ShoulderPitch=1.5708, ShoulderRoll=0.12, ElbowYaw=-1.5708, ElbowRoll=-0.05,
    HipPitch=-0.5, KneePitch=1.7, AnklePitch=-1.0,
)  # fmt: skip
TUCK_BACKWARD = symmetric_pose(
    HeadPitch=0.5, ShoulderPitch=1.5708, ShoulderRoll=0.12, ElbowYaw=-1.5708, ElbowRoll=-0.8,
    HipPitch=-1.4, KneePitch=2.0, AnklePitch=-0.8,
)  # fmt: skip
