"""Picks the motion for how the robot lies."""

from __future__ import annotations

from nao_gait.behaviour.get_up import motions
from nao_gait.behaviour.get_up.keyframe import Motion, to_the_other_side, with_bent_elbows
from nao_gait.kinematics.upper_body import SHOULDER, arm_of
from nao_gait.model.joints import ARMS, HIP_PITCH, HIP_YAW_PITCH, LEFT, RIGHT, SHOULDER_PITCH, SIDES
from nao_gait.model.poses import DEEP_SLUMP
from nao_gait.numerics import Floats
from nao_gait.safety.lying import Lie, bow_of, up_of

_WRIST, _UNDER = 0.09, 0.075  # m from the elbow, and from the body's middle within which the robot lies on it
_FACING_DOWN, _FACING_UP = -0.15, 0.3  # of the vertical along the torso's x
_AHEAD, _BEHIND = 0.6, 1.6  # rad of shoulder pitch
_BENT_OVER = 0.6  # rad of bow
_LEANING, _STEEP = 0.5, 0.85  # of the vertical along the torso's z
_KNEELING, _OPEN = -0.9, -0.3  # rad of hip pitch, and of hip yaw


def motion_for(lie: Lie, joint_positions: Floats, tilt: Floats, failures: int = 0) -> Motion:
    """`failures` counts the earlier tries from this lie. From a side, the motion only turns the robot over."""
    if lie in (Lie.LEFT, Lie.RIGHT):
        return _off_a_side(LEFT if lie is Lie.LEFT else RIGHT, joint_positions, tilt, failures)
    arms_ahead = max(joint_positions[shoulder] for shoulder in SHOULDER_PITCH) < _AHEAD
    if lie in (Lie.FRONT, Lie.ALL_FOURS):
        up, hips = up_of(tilt)[2], sum(joint_positions[hip] for hip in HIP_PITCH) / 2.0
        if arms_ahead and (lie is Lie.FRONT or hips > _KNEELING):
            return motions.FROM_THE_FOREARMS
        if up > _LEANING and hips > _KNEELING:
            return motions.FROM_LEANING if up > _STEEP else motions.FROM_LEANING_LOW
    if lie is Lie.FRONT:
        rising = with_bent_elbows(motions.FROM_THE_FRONT) if failures % 2 else motions.FROM_THE_FRONT  # as at a wall
        return _freeing(motions.OFF_THE_ARM_IN_FRONT, 1.0, joint_positions) + rising
    if lie is Lie.BACK:
        return _freeing(motions.OFF_THE_ARM_BEHIND, -1.0, joint_positions) + motions.FROM_THE_BACK
    if lie is Lie.SITTING and bow_of(tilt) > _BENT_OVER and (failures or not arms_ahead):
        return motions.FROM_SITTING_BENT  # not for one that has sagged onto its hands, which would sit up too far
    if lie is Lie.SITTING:  # one that cannot bring its weight forward needs its arms to push
        return motions.FROM_THE_BACK[2:] if failures % 2 else motions.FROM_SITTING
    is_closed = joint_positions[HIP_YAW_PITCH] > _OPEN
    if lie is Lie.FEET and is_closed and bow_of(tilt) < DEEP_SLUMP and not failures:  # its hands are off the floor
        return motions.FROM_A_SQUAT
    return motions.FROM_ALL_FOURS


def _for(side: int, motion: Motion) -> Motion:
    return motion if side == LEFT else to_the_other_side(motion)


def _off_a_side(side: int, joint_positions: Floats, tilt: Floats, failures: int) -> Motion:
    """The way it leans already, and away from its lower arm. If that has failed, the other way."""
    facing = up_of(tilt)[0]
    forward = facing < (_FACING_UP if joint_positions[SHOULDER_PITCH[side]] > _BEHIND else _FACING_DOWN)
    return _for(side, motions.ONTO_THE_FRONT if forward != failures % 2 else motions.ONTO_THE_BACK)


def _freeing(motion: Motion, floor: float, joint_positions: Floats) -> Motion:
    """That motion for each arm that is between the body and the floor, which lies along this sign of x."""
    freeing: Motion = ()
    for side in SIDES:
        elbow, forearm = arm_of(side, joint_positions[ARMS[side]])
        x, y, _ = (shoulder + e + _WRIST * f for shoulder, e, f in zip(SHOULDER, elbow, forearm))
        if floor * x > 0.0 and y < _UNDER:
            freeing += _for(side, motion)
    return freeing
