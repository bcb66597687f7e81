"""The motions that get the robot up, and sit it down. Most poses were refined by a search over a spread of robots.

Each row of angles is the left side's, in rad. The right side mirrors it, unless it has a row of its own.
"""

from __future__ import annotations

from nao_gait.behaviour.get_up.keyframe import Keyframe
from nao_gait.model.poses import symmetric_pose, uneven_pose
from nao_gait.numerics import Floats

RISE_TIME = 0.45  # s from the last keyframe into the gait's stance

_COLUMNS = (
    "HeadPitch", "ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll",
    "HipYawPitch", "HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll",
)  # fmt: skip


def _pose(*angles: float) -> Floats:
    return symmetric_pose(**dict(zip(_COLUMNS, angles, strict=True)))


# fmt: off
#             head   shoulder      elbow         hip                  knee   ankle
#             pitch  pitch  roll   yaw    roll   yaw    roll   pitch         pitch  roll
_FROM_HANDS_AND_FEET = (
    Keyframe("opened its hips", seconds=0.28, bow=(0.3, 1.8), pose=
        _pose(-0.67,  0.05,  0.06, -1.57, -0.05, -1.14, -0.37, -1.53,  2.11, -0.62, -0.02)),
    Keyframe("put its heels down", seconds=0.25, bow=(0.3, 1.6), pose=
        _pose(-0.67,  0.67,  0.39, -1.57, -0.05, -1.03, -0.33, -1.53,  2.03, -0.40,  0.07)),
    Keyframe("rocked back onto its feet", seconds=0.28, bow=(0.3, 1.0), on_feet=True, pose=
        _pose(-0.53,  1.20,  0.65, -1.57, -0.05, -1.06, -0.16, -1.45,  2.06, -0.37,  0.05)),
    Keyframe("closed its legs", seconds=0.28, bow=(0.1, 0.9), on_feet=True, pose=
        _pose( 0.14,  1.38,  0.64, -1.57, -0.05, -0.72,  0.04, -1.29,  2.06, -0.50, -0.10)),
    Keyframe("straightened up", seconds=0.24, bow=(-0.15, 0.7), on_feet=True, pose=
        _pose( 0.01,  1.50,  0.39, -1.57, -0.05, -0.38,  0.02, -0.93,  2.05, -0.93, -0.03)),
)
FROM_ALL_FOURS = (
    Keyframe("put its hands down", seconds=0.50, pose=
        _pose(-0.50,  0.30,  0.12, -1.57, -0.05, -0.70, -0.25, -1.53,  2.10, -0.90,  0.00)),
    *_FROM_HANDS_AND_FEET,
)
FROM_A_SQUAT = (
    Keyframe("raised its torso", seconds=0.90, bow=(-0.15, 0.7), on_feet=True, pose=
        _pose( 0.00,  1.45,  0.20, -1.57, -0.30,  0.00,  0.00, -1.00,  2.10, -1.15,  0.00)),
)
FROM_THE_FRONT = (
    Keyframe("spread its arms", seconds=0.22, places_arms=True, pose=
        _pose(-0.36,  1.46,  1.30, -1.27, -0.04,  0.08,  0.23, -0.59,  1.21,  0.19,  0.16)),
    Keyframe("brought its arms forward", seconds=0.31, bow=(1.3, 2.4), places_arms=True, pose=
        _pose(-0.39, -1.68,  1.32, -1.49, -0.04, -0.55,  0.16, -1.07,  2.11,  0.12, -0.04)),
    Keyframe("folded its legs", seconds=0.42, bow=(1.2, 2.4), pose=
        _pose(-0.67, -0.62, -0.09, -1.44, -1.33, -1.14, -0.37, -1.53,  2.02, -1.18, -0.05)),
    Keyframe("rose on its hands", seconds=0.20, bow=(0.6, 2.2), pose=
        _pose(-0.61,  0.14, -0.12, -1.30, -0.38, -0.75, -0.14, -1.53,  2.11, -0.24, -0.06)),
    *_FROM_HANDS_AND_FEET,
)
FROM_THE_FOREARMS = FROM_THE_FRONT[2:]
# These two start with the legs on the floor and the chest up, as a fall against a wall ends.
FROM_LEANING = (  # arms that came forward any sooner would push it over backward
    Keyframe("bent its knees", seconds=0.80, pose=
        _pose(-0.30,  1.40,  0.30, -1.57, -0.05,  0.20,  0.00,  0.10,  2.10, -1.18,  0.00)),
    Keyframe("sat back on its heels", seconds=0.70, bow=(-0.3, 1.6), pose=
        _pose(-0.67,  1.00,  0.20, -1.57, -0.05, -0.15, -0.07, -0.70,  2.10, -1.15,  0.00)),
    Keyframe("put its hands down", seconds=0.70, bow=(0.0, 1.9), pose=
        _pose(-0.67,  0.20,  0.12, -1.57, -0.05, -0.50, -0.15, -1.40,  2.10, -1.10,  0.00)),
    *_FROM_HANDS_AND_FEET,
)
FROM_LEANING_LOW = (
    Keyframe("bent its knees", seconds=0.70, pose=
        _pose(-0.67,  1.00,  1.20, -1.57, -0.60,  0.30,  0.00,  0.45,  2.10, -1.18,  0.00)),
    Keyframe("put its hands down", seconds=0.60, pose=
        _pose(-0.67,  0.00,  0.30, -1.57, -0.60,  0.10,  0.00,  0.30,  2.10, -1.18,  0.00)),
    FROM_THE_FOREARMS[0]._replace(seconds=1.20),
    *FROM_THE_FOREARMS[1:],
)
_FROM_THE_STRADDLE = (
    Keyframe("swung its arms round", seconds=0.16, bow=(0.3, 1.3), places_arms=True, pose=
        _pose( 0.51,  0.05,  1.32, -0.50, -0.10, -1.13,  0.71, -1.53,  0.62,  0.92,  0.05)),
    Keyframe("reached forward", seconds=0.16, bow=(0.4, 1.5), pose=
        _pose( 0.51,  0.07,  0.08, -1.00, -0.05, -1.13,  0.79, -1.53,  0.53,  0.92,  0.05)),
    Keyframe("leant forward", seconds=0.16, bow=(0.4, 1.6), pose=
        _pose( 0.11,  0.09, -0.02, -1.00, -0.05, -1.14,  0.41, -1.52,  0.99,  0.86,  0.04)),
    Keyframe("put its soles down", seconds=0.16, bow=(0.45, 1.8), pose=
        _pose(-0.26,  0.08,  0.06, -1.57, -0.05, -1.14,  0.27, -1.53,  0.98,  0.70, -0.15)),
    *_FROM_HANDS_AND_FEET,
)
FROM_THE_BACK = (
    Keyframe("spread its arms", seconds=0.33, pose=
        _pose( 0.41,  1.35,  0.92,  0.65, -0.80, -0.10,  0.24,  0.10,  0.56,  0.72,  0.00)),
    Keyframe("made a bridge, and put its arms behind", seconds=0.27, bow=(-2.4, -1.2), pose=
        _pose( 0.44,  2.08,  0.56,  0.14, -1.54,  0.49,  0.10,  0.39, -0.09,  0.77,  0.00)),
    Keyframe("rose on its elbows", seconds=0.51, bow=(-1.3, 0.5), pose=
        _pose( 0.45,  2.08,  0.62,  0.89, -1.54, -0.11,  0.13, -1.53, -0.09,  0.82,  0.00)),
    Keyframe("pushed itself upright", seconds=0.24, bow=(-0.55, 0.9), pose=
        _pose( 0.48,  2.08,  0.17,  0.78, -0.05, -0.30,  0.10, -1.50, -0.07,  0.79,  0.00)),
    Keyframe("spread its legs", seconds=0.25, bow=(0.25, 1.1), pose=
        _pose( 0.51,  2.08,  0.50, -0.30, -0.15, -0.86,  0.62, -1.50, -0.07,  0.92,  0.00)),
    Keyframe("lifted its hands", seconds=0.21, bow=(0.2, 1.2), pose=
        _pose( 0.50,  1.18,  1.32, -0.50, -0.10, -0.93,  0.59, -1.53, -0.05,  0.92,  0.00)),
    *_FROM_THE_STRADDLE,
)
# Without the swing that it has from its back, a quick straddle would bounce it on a grippy floor.
_FROM_A_STILL_STRADDLE = (
    *(keyframe._replace(seconds=1.6 * keyframe.seconds) for keyframe in _FROM_THE_STRADDLE[:4]),
    *_FROM_HANDS_AND_FEET,
)
FROM_SITTING = (
    Keyframe("lifted its hands, and spread its legs", seconds=0.60, bow=(0.1, 1.2), pose=
        _pose( 0.50,  1.10,  1.30, -0.80, -0.10, -0.90,  0.60, -1.53, -0.05,  0.90,  0.00)),
    *_FROM_A_STILL_STRADDLE,
)
FROM_SITTING_BENT = (  # as a try ends in which an arm was caught behind its leg
    Keyframe("sat up, and lifted its arms", seconds=0.80, pose=
        _pose( 0.30,  1.90,  1.30, -1.00, -0.10, -0.90,  0.60, -0.95,  0.00,  0.90,  0.00)),
    Keyframe("brought its arms forward", seconds=0.50, places_arms=True, pose=
        _pose( 0.50,  0.05,  1.32, -0.50, -0.10, -0.90,  0.60, -1.10,  0.00,  0.90,  0.00)),
    *_FROM_A_STILL_STRADDLE,
)

# From the crouch onto its bottom, while its hands carry it. Refined by a search for the gentlest way down.
SITTING_DOWN = (
    Keyframe("spread its knees", seconds=0.91, pose=
        _pose( 0.00,  0.65,  0.43, -1.57, -0.17, -0.64, -0.02, -1.51,  2.11, -0.53, -0.10)),
    Keyframe("put its hands down", seconds=0.87, bow=(0.3, 1.6), pose=
        _pose(-0.60,  0.29,  0.18, -1.57, -0.04, -1.14, -0.36, -1.53,  2.06, -0.31,  0.16)),
    Keyframe("spread its feet", seconds=1.47, bow=(0.2, 1.7), pose=
        _pose(-0.40, -0.36, -0.04, -1.57, -0.37, -1.14, -0.17, -1.53,  0.71,  0.62, -0.40)),
    Keyframe("stretched its legs", seconds=1.38, bow=(0.1, 1.5), pose=
        _pose( 0.00,  0.19, -0.22, -1.00, -0.04, -1.14,  0.79, -1.53,  0.47,  0.92, -0.02)),
    Keyframe("sat up", seconds=0.90, bow=(0.0, 1.0), pose=
        _pose( 0.00,  0.75,  0.20, -0.80, -0.60, -0.70,  0.45, -1.53,  0.10,  0.80,  0.00)),
)

# These only prepare for one of the above. The left side or arm is the lower one.
ONTO_THE_BACK = (
    Keyframe("freed its lower arm", seconds=0.25, pose=uneven_pose(
        _pose( 0.41,  0.23,  0.35, -1.57, -0.04, -0.81, -0.19, -0.50,  0.50,  0.30,  0.00),
        _pose( 0.41,  1.07,  0.73, -1.57, -0.10, -0.81,  0.03, -0.64,  0.05,  0.30,  0.00))),
    Keyframe("rolled onto its back", seconds=0.47, pose=uneven_pose(
        _pose( 0.39,  0.17,  0.58, -1.20, -0.04, -0.19,  0.77, -1.12,  0.63,  0.30,  0.00),
        _pose( 0.39,  2.08,  1.09, -1.20, -0.10, -0.19,  0.18, -0.41,  0.19,  0.30,  0.00))),
    Keyframe("lay down flat", seconds=0.35, pose=
        _pose( 0.45,  1.50,  0.80, -0.50, -0.30,  0.00,  0.10, -0.10,  0.60,  0.30,  0.00)),
)
ONTO_THE_FRONT = (
    Keyframe("stretched out", seconds=0.25, pose=uneven_pose(
        _pose(-0.39,  2.08, -0.06, -1.57, -0.04,  0.05,  0.20,  0.25,  0.06,  0.30,  0.00),
        _pose(-0.39,  1.03,  0.62, -1.57, -0.10,  0.05,  0.34, -1.17,  0.11,  0.30,  0.00))),
    Keyframe("rolled onto its front", seconds=0.30, pose=uneven_pose(
        _pose(-0.58,  2.08,  0.19, -1.20, -0.04,  0.05,  0.23,  0.30,  0.58,  0.30,  0.00),
        _pose(-0.58,  1.00,  0.87, -1.20, -0.10,  0.05,  0.56, -0.27, -0.09,  0.30,  0.00))),
    Keyframe("lay down flat", seconds=0.35, pose=
        _pose(-0.50,  1.60,  0.80, -1.20, -0.10,  0.00,  0.10,  0.00,  0.50,  0.30,  0.00)),
)
OFF_THE_ARM_IN_FRONT = (
    Keyframe("rolled off its arm", seconds=0.30, pose=uneven_pose(
        _pose(-0.61,  1.97,  0.51, -2.08, -1.54,  0.02,  0.45, -0.63,  2.11,  0.00,  0.00),
        _pose(-0.61,  2.08,  1.32, -1.00, -0.10,  0.02,  0.28,  0.48,  0.88,  0.00,  0.00))),
    Keyframe("drew its arm out", seconds=0.36, pose=uneven_pose(
        _pose(-0.36,  1.53,  0.88, -1.35, -0.04, -0.21,  0.58, -0.20,  0.90,  0.00,  0.00),
        _pose(-0.36,  2.08,  1.13, -1.00, -0.10, -0.21, -0.01,  0.07,  1.03,  0.00,  0.00))),
)
OFF_THE_ARM_BEHIND = (
    Keyframe("rolled off its arm", seconds=0.30, pose=uneven_pose(
        _pose( 0.18,  1.83,  0.41,  1.09, -1.12,  0.28,  0.69,  0.48,  0.66,  0.50,  0.00),
        _pose( 0.18,  0.28,  1.10,  0.50, -0.50,  0.28, -0.20, -0.48,  0.77,  0.50,  0.00))),
    Keyframe("drew its arm out", seconds=0.30, pose=uneven_pose(
        _pose( 0.51,  1.59,  0.64,  0.83, -1.09, -0.02,  0.62,  0.03,  0.66,  0.50,  0.00),
        _pose( 0.51,  0.16,  1.25,  0.50, -0.80, -0.02,  0.26, -0.09,  0.22,  0.50,  0.00))),
)
# fmt: on
