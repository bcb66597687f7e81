"""Animations with legs, as careless or as careful as their owners'."""

from nao_gait.animation.files import Source
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import JOINT_NAMES, LEGS


def legs(torso=(0.012, 0.0, 0.305), left=(0.0, 0.05, 0.0), right=(0.0, -0.05, 0.0), **more):
    angles = solve_world(*map(Transform.from_pose, (torso, left, right))).angles
    return dict(zip(JOINT_NAMES[LEGS], angles)) | more


def motion(*poses):
    """Each is its second, and its angles."""
    names = list({name: 0 for _, angles in poses for name in angles})
    rows = [
        f"00:00:{round(1000 * time)},pose," + ",".join(str(angles.get(name, "*")) for name in names)
        for time, angles in poses
    ]
    return Source("own.motion", "\n".join(["#WEBOTS_MOTION,V1.0," + ",".join(names), *rows]))


def leaning(by):
    return legs(LAnklePitch=legs()["LAnklePitch"] - by, RAnklePitch=legs()["RAnklePitch"] - by)


OVER_THE_LEFT = (0.012, 0.07, 0.305, -0.05)
ON_ONE_FOOT = motion(
    (1.0, legs(OVER_THE_LEFT)),
    (2.0, legs(OVER_THE_LEFT, right=(0.0, -0.06, 0.04))),
    (6.0, legs(OVER_THE_LEFT, right=(0.03, -0.06, 0.04))),
)
STEP_ASIDE = motion(
    (1.0, legs(OVER_THE_LEFT)),
    (1.5, legs(OVER_THE_LEFT, right=(0.0, -0.07, 0.025))),
    (2.0, legs((0.012, 0.06, 0.3, -0.05), right=(0.0, -0.09, 0.0))),
    (3.0, legs((0.012, -0.02, 0.3), right=(0.0, -0.09, 0.0))),
)
LEANS_A_LITTLE = motion((1.0, legs()), (2.0, leaning(0.17)), (3.0, leaning(0.17)))
SWAYS_TOO_FAST = motion(*[(1.0 + 0.15 * n, legs((0.012, 0.035 * (-1) ** n, 0.3))) for n in range(8)])
BOUNCES = motion(*[(1.0 + 0.4 * n, legs((0.012, 0.0, 0.3 + 0.028 * (-1) ** n))) for n in range(14)])
REACHES_UP_IN_A_BOW = motion(
    (1.0, legs((-0.003, 0.0, 0.313, 0.0, 0.54), LShoulderPitch=-1.5, RShoulderPitch=-1.5)), (2.0, {"HeadYaw": 0.0})
)
WIDE = motion((1.0, legs(left=(0.0, 0.09, 0.0), right=(0.0, -0.09, 0.0))))
TOPPLES = motion((2.0, legs()), (3.0, leaning(0.5)))
LIFTS_A_LEG_BLINDLY = motion((2.0, legs()), (2.5, legs(right=(0.0, -0.05, 0.05))))
