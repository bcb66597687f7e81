"""Named whole-body poses, as joint arrays."""

from __future__ import annotations

from nao_gait.model.joints import HIP_PITCH, INDEX, JOINT_COUNT, JOINT_NAMES, flips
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
# Its centre of mass is then about at its toes, and its hands touch the floor.
SLUMP = symmetric_pose(
    ShoulderPitch=0.55, ShoulderRoll=0.15, ElbowYaw=-1.5708, ElbowRoll=-0.05,
    HipYawPitch=-0.445, HipRoll=-0.296, HipPitch=-1.575, KneePitch=2.152, AnklePitch=-1.226,
)  # fmt: skip
SLUMP_PITCH = 1.012  # rad
DEEP_SLUMP = 0.75  # rad of lean against the soles, from which the hands carry too
# The way up from there, as poses with their seconds. Just straightening would tip it onto its head. So with the
# hands still down, the hips open and the ankles extend, which draws the weight back. Only then does the torso rise,
# with the arms wide enough to pass the knees.
UNSLUMP = (
    (symmetric_pose(
        ShoulderPitch=0.37, ShoulderRoll=0.2, ElbowYaw=-1.5708, ElbowRoll=-0.05,
        HipYawPitch=-1.14, HipRoll=-0.36, HipPitch=-1.53, KneePitch=2.1, AnklePitch=-0.57, AnkleRoll=-0.03,
    ), 1.2),
    (symmetric_pose(
        ShoulderPitch=1.57, ShoulderRoll=0.6, ElbowYaw=-1.5708, ElbowRoll=-0.05,
        HipYawPitch=-0.9, HipRoll=-0.13, HipPitch=-1.38, KneePitch=2.07, AnklePitch=-0.52, AnkleRoll=0.01,
    ), 1.3),
)  # fmt: skip

_HIPS_PER_SLOPE = 1.5


def crouch_on(downhill: float) -> Floats:
    """For a floor that falls away ahead by so many rad. Limp ankles sink to their stops, so the hips make up for it."""
    return tuple(angle + _HIPS_PER_SLOPE * downhill * (joint in HIP_PITCH) for joint, angle in enumerate(CROUCH))


def mirrored(pose: Floats) -> Floats:
    """With left and right exchanged."""
    twins = [{"L": "R", "R": "L"}.get(name[0], name[0]) + name[1:] for name in JOINT_NAMES]
    return tuple(
        (-1.0 if flips(name) else 1.0) * pose[INDEX.get(twin, INDEX[name])] for name, twin in zip(JOINT_NAMES, twins)
    )


def uneven_pose(left: Floats, right: Floats) -> Floats:
    """The right limbs of one pose, and the rest of another."""
    return tuple((right if name.startswith("R") else left)[joint] for joint, name in enumerate(JOINT_NAMES))


# For a fall, found by a search for the least force on the head. The arms stay in, to spare their gears.
# Forward, the body arches, so that it rolls from its thighs onto its chest.
TUCK_FORWARD = symmetric_pose(
    HeadPitch=-0.67, ShoulderPitch=1.8, ShoulderRoll=0.12, ElbowYaw=-1.5708, ElbowRoll=-0.05,
    HipYawPitch=0.48, HipRoll=-0.36, HipPitch=0.48, KneePitch=-0.05, AnklePitch=-0.02, AnkleRoll=-0.05,
)  # fmt: skip
# Backward, it folds at the hips and sits down.
TUCK_BACKWARD = symmetric_pose(
    HeadPitch=0.51, ShoulderPitch=1.28, ShoulderRoll=0.12, ElbowYaw=-1.5708, ElbowRoll=-0.62,
    HipYawPitch=0.25, HipRoll=-0.1, HipPitch=-1.53, KneePitch=0.99, AnklePitch=-1.03,
)  # fmt: skip
# To the left, the lower shoulder takes the blow, and the legs turn the robot so that the head stays up.
TUCK_LEFT_FORWARD = uneven_pose(
    symmetric_pose(
        HeadPitch=-0.53, ShoulderPitch=2.08, ShoulderRoll=0.12, ElbowYaw=-1.5708, ElbowRoll=-0.05,
        HipYawPitch=0.3, HipRoll=0.19, HipPitch=0.41, KneePitch=1.67, AnklePitch=-1.18, AnkleRoll=-0.05,
    ),
    symmetric_pose(
        ShoulderPitch=1.21, ShoulderRoll=0.21, ElbowYaw=-1.5708, ElbowRoll=-0.73,
        HipRoll=-0.3, HipPitch=-0.16, KneePitch=1.67, AnklePitch=-1.18,
    ),
)  # fmt: skip
TUCK_LEFT_BACKWARD = uneven_pose(
    symmetric_pose(
        HeadPitch=0.5, ShoulderPitch=1.2, ShoulderRoll=0.4, ElbowYaw=-1.5708, ElbowRoll=-0.8,
        HipYawPitch=0.43, HipRoll=0.45, HipPitch=-1.53, KneePitch=0.5, AnklePitch=-1.18, AnkleRoll=-0.05,
    ),
    symmetric_pose(
        ShoulderPitch=2.08, ShoulderRoll=0.22, ElbowYaw=-1.5708, ElbowRoll=-0.12,
        HipRoll=-0.23, HipPitch=-1.53, KneePitch=0.65, AnklePitch=0.92,
    ),
)  # fmt: skip

# For a robot that topples out of a get-up. From a squat, it throws its torso back and drops onto its knees and hands.
ONTO_THE_KNEES = symmetric_pose(
    HeadPitch=-0.67, ShoulderPitch=0.2, ShoulderRoll=0.2, ElbowYaw=-1.5708, ElbowRoll=-0.05,
    HipRoll=0.1, KneePitch=2.1, AnklePitch=-1.18,
)  # fmt: skip
ONTO_THE_ELBOWS = symmetric_pose(
    HeadPitch=0.5, ShoulderPitch=2.08, ShoulderRoll=0.35, ElbowYaw=1.1, ElbowRoll=-1.54,
    HipYawPitch=-0.2, HipRoll=0.1, HipPitch=-1.2, AnklePitch=0.7,
)  # fmt: skip
