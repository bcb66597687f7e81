"""Moves an animation's hips until the weight is well over the soles that carry, and the legs can reach the pose."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from nao_gait.animation.bodies import Bodies, Flags, apply, frames, poses_of
from nao_gait.animation.footing import SOLE_MIDDLE, Footing
from nao_gait.animation.pacing import spread
from nao_gait.gait.stance import Stance
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.dimensions import NAO_LEG, SOLE_BOX
from nao_gait.model.joints import ANKLE_PITCH, ANKLE_ROLL, LEFT, LEGS, OUTWARD, RIGHT, SIDES
from nao_gait.model.poses import STAND
from nao_gait.safety.guard import within_ranges
from nao_gait.signals import Array

# m around the soles' middles, ahead and aside: in which a file's weight is well placed, and in which ours is kept.
WELL_PLACED, _KEPT = np.array((0.02, 0.004)), np.array((0.01, 0.004))
_INWARD = 0.12  # share of the weight that each of two planted feet keeps
_SHIFTING, _SMOOTHING = 5, 3  # samples; see `spread`
_CARRIED = 0.77  # m that the weight moves for each metre of the hips
_NEAR_ENOUGH = 0.0025  # m
_REACH = 0.992 * (NAO_LEG.femur + NAO_LEG.tibia)  # straighter knees could not balance
_ON_A_STOP, _FREE_ANKLE = 0.005, 0.5  # rad beyond a range that do no harm: in any joint, and in an ankle that is lifted
_SHALLOWER, _ROUNDS = 0.88, 14  # share of a pose beyond the ranges that each round keeps


class Balanced(NamedTuple):
    """A row for each sample."""

    torso: Array
    joint_positions: Array
    bodies: Bodies
    right_load: Array  # share of the weight
    on_one_foot: Array  # from 0 to 1; it rises before a foot does
    depth: Array  # share of the file's pose that is left
    is_beyond: Flags  # the joints' ranges, even so


def off_the_zone(centre_of_mass: Array, footing: Footing, unloaded: Array, zone: Array) -> tuple[Array, Array]:
    """The way by which the weight has to move, and the share of it that is then on the right foot."""
    left, right = unloaded.T
    inward = _INWARD * (1.0 - unloaded.max(axis=1))
    least, most = left * (1.0 - right / 2.0) + inward, 1.0 - right * (1.0 - left / 2.0) - inward
    share, off, along = _between_the_soles(centre_of_mass, footing, least, np.maximum(most, least))
    way = (np.clip(off, -zone, zone) - off) @ (1.0, 1j) * along
    return np.column_stack((way.real, way.imag)), share


def margins(zmp: Array, footing: Footing) -> Array:
    """The m to the nearest edge of the support."""
    _, off, _ = _between_the_soles(zmp, footing, footing.lifted[:, LEFT], 1.0 - footing.lifted[:, RIGHT])
    heel, toe, inner, outer = SOLE_BOX
    return np.asarray((np.array((toe - heel, outer - inner)) / 2.0 - np.abs(off)).min(axis=1))


def balanced(footing: Footing, joint_positions: Array, stance: Stance) -> Balanced:
    """The head and arms stay as they are. A pose that the legs cannot reach is drawn towards the stand."""
    standing = poses_of(frames(footing.middle) @ frames(np.array([[*stance.torso(), 0.0]])))
    unloaded, joints = spread(footing.lifted, _SHIFTING), joint_positions.copy()
    depth, shift, yaw = np.ones(len(joints)), np.zeros((len(joints), 2)), footing.torso[:, 5]
    for turn in range(_ROUNDS):
        torso = standing + depth[:, None] * (footing.torso - standing)
        torso[:, :2], torso[:, 5] = torso[:, :2] + shift, yaw
        torso[:, 2] -= spread(_beyond_reach(torso, footing), _SMOOTHING)
        joints[:, LEGS], yaw, is_beyond = _legs(torso, footing, unloaded)
        torso[:, 5] = yaw
        bodies = Bodies(joints, frames(torso))
        way, right_load = off_the_zone(bodies.centre_of_mass, footing, unloaded, _KEPT)
        if turn and not is_beyond.any() and np.abs(way).max() < _NEAR_ENOUGH:
            break
        shift += gaussian_filter1d(way, _SMOOTHING, axis=0, mode="nearest") / _CARRIED
        if turn:
            depth *= 1.0 - (1.0 - _SHALLOWER) * spread(is_beyond.astype(float), _SHIFTING)
    return Balanced(torso, joints, bodies, right_load, unloaded.max(axis=1), depth, is_beyond)


def _between_the_soles(point: Array, footing: Footing, least: Array, most: Array) -> tuple[Array, Array, Array]:
    """The nearest share of the way from the left sole's middle to the right one's, within these bounds.

    After it come the point's x and y from there, along the soles, and the soles' direction as a complex number.
    """
    left, right = (
        apply(frames(footing.soles[side]), (SOLE_MIDDLE[0], OUTWARD[side] * SOLE_MIDDLE[1], 0.0))[:, :2] @ (1.0, 1j)
        for side in SIDES
    )
    place = point[:, :2] @ (1.0, 1j)
    share = np.clip(((place - left) / (right - left + 1e-9)).real, least, most)
    along = np.exp(1j * ((1.0 - share) * footing.soles[LEFT][:, 5] + share * footing.soles[RIGHT][:, 5]))
    off = (place - left - share * (right - left)) / along
    return share, np.column_stack((off.real, off.imag)), along


def _beyond_reach(torso: Array, footing: Footing) -> Array:
    """The m by which the hips have to come down."""
    drops = []
    for side in SIDES:
        hip = apply(frames(torso), (0.0, OUTWARD[side] * NAO_LEG.hip_out, -NAO_LEG.hip_down))
        x, y, z = (hip - apply(frames(footing.soles[side]), (0.0, 0.0, NAO_LEG.ankle_height))).T
        drops.append(z - np.sqrt(np.maximum(_REACH**2 - x * x - y * y, 0.0)))
    return np.asarray(np.maximum(np.max(drops, axis=0), 0.0))


def _legs(torso: Array, footing: Footing, unloaded: Array) -> tuple[Array, Array, Flags]:
    """Their angles within the ranges, the torso's yaw, and where the ranges are too narrow."""
    answers = [
        solve_world(Transform.from_pose(upper), Transform.from_pose(left), Transform.from_pose(right), ranges=None)
        for upper, left, right in zip(torso[:, :5].tolist(), *(sole.tolist() for sole in footing.soles))
    ]
    poses = np.tile(STAND, (len(answers), 1))
    poses[:, LEGS] = [legs.angles for legs in answers]
    allowed = np.array([within_ranges(pose) for pose in poses.tolist()])
    excess = np.abs(poses - allowed)
    for side in SIDES:
        excess[:, [ANKLE_PITCH[side], ANKLE_ROLL[side]]] -= _FREE_ANKLE * unloaded[:, [side]]
    is_beyond = (excess.max(axis=1) > _ON_A_STOP) | [not legs.reachable for legs in answers]
    return allowed[:, LEGS], np.unwrap([legs.torso_yaw for legs in answers]), is_beyond
