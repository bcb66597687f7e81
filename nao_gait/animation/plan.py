"""Checks an animation that has legs, and makes from it the motion that is played.

The weight is kept well over the soles that carry, and the pace so low that the ZMP stays near it. Such a motion is
safe at any slower pace too, so it can be stopped at any moment.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.linalg import inv
from scipy.ndimage import gaussian_filter1d

from nao_gait.animation.bodies import Bodies, apply, frames, poses_of
from nao_gait.animation.curves import Animation
from nao_gait.animation.footing import SMALL_SHIFT, SOLE_MIDDLE, Footing, between, footing_in_the_file, planted
from nao_gait.animation.pacing import paced, spread
from nao_gait.errors import UserError
from nao_gait.gait.stance import Foot, Stance
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.dimensions import NAO_LEG, SOLE_BOX
from nao_gait.model.joints import ANKLE_PITCH, ANKLE_ROLL, LEFT, LEGS, OUTWARD, RIGHT, SIDES
from nao_gait.model.poses import STAND
from nao_gait.numerics import Floats
from nao_gait.parameters.gait import Gait
from nao_gait.safety.clearance import arm_gap
from nao_gait.safety.guard import within_ranges
from nao_gait.signals import Array

_STEP = 0.04  # s between two samples, before any is slowed
_PAUSE = 0.4  # s in the stand at either end, which leave room for smoothing
_LEG_SPEED, _ARM_SPEED = 0.8, 2.0  # mean rad/s from the stand to the first pose, and back from the last
_ROUNDING = 1.2  # samples over which corners are rounded
# m around the soles' middles in which the weight is kept, ahead and aside. On both feet it keeps further in.
_ZONE_ON_TWO, _ZONE_ON_ONE, _INWARD = np.array((0.02, 0.004)), np.array((0.012, 0.004)), 0.12
_SHIFTING = 5  # samples; see `spread`
_CARRIED = 0.77  # m that the weight moves for each metre of the hips
_REACH = 0.992 * (NAO_LEG.femur + NAO_LEG.tibia)  # straighter knees could not balance
_ON_A_STOP, _FREE_ANKLE = 0.005, 0.5  # rad beyond a range that do no harm: in any joint, and in an ankle that is lifted
_SHALLOWER, _ROUNDS = 0.88, 14  # share of a pose beyond the ranges that each round keeps
_LEAST_MARGIN = 0.012  # m between the ZMP and a sole's edge
_SLOWEST = 4.0  # times the file's length
_NOTICEABLE = 0.005  # m


class Unsafe(UserError):
    """The message names the second and the cause."""


class Plan(NamedTuple):
    """A row for each time. The poses are in the walk frame."""

    times: Array
    torso: Array  # x, y, z, roll and pitch
    soles: tuple[Array, Array]  # and yaw
    left_load: Array
    joint_positions: Array
    changes: tuple[str, ...]


def plan_of(animation: Animation, gait: Gait) -> Plan:
    """From the stand, and back to it. Raises Unsafe."""
    stance = Stance(gait)
    times, joints = _from_and_to_the_stand(animation, stand_of(stance))
    in_file = (times >= min(curves[0].times[0] for curves in animation.curves.values())) & (times <= animation.seconds)
    in_file[np.searchsorted(times, animation.seconds)] = True

    def refuse(where: Array, what: str) -> None:
        if where.any():
            raise Unsafe(f"at {np.clip(times[where.argmax()], 0.0, animation.seconds):.1f} s {what}")

    given = footing_in_the_file(joints)
    as_given = Bodies(joints, frames(given.torso))
    needed = np.linalg.norm(_off_the_zone(as_given.centre_of_mass, given, given.lifted)[0], axis=1)
    topples, is_down = (needed > SMALL_SHIFT) & in_file, as_given.floor_gap() < 0.0
    if topples.any() and not is_down[: topples.argmax()].any():
        refuse(topples, "it would topple the robot, whose weight is then not over the soles that carry it")
    refuse(is_down, "it would leave the feet: another part of the robot touches the floor")

    footing = planted(given, stance.width)
    times, joints, in_file, given = (*(each[footing.samples] for each in (times, joints, in_file)), given.at(footing.samples))
    slide = np.linalg.norm((between(footing, LEFT) - between(given, LEFT))[in_file, :3], axis=1).max()
    footing = footing._replace(torso=_rounded(footing.torso), soles=(_rounded(footing.soles[0]), _rounded(footing.soles[1])))
    unloaded = spread(footing.lifted, _SHIFTING)
    torso, joints, bodies, depth, is_beyond = _balanced(footing, unloaded, _rounded(joints), stance)
    refuse(is_beyond, "it would topple the robot, whose legs cannot keep their soles flat in that pose")
    refuse(bodies.leg_gap() < 0.0, "the legs would hit each other")

    new_times = paced(_STEP * np.arange(len(times)), joints, bodies, _heading(footing), unloaded.max(axis=1))
    pace = np.gradient(new_times) / _STEP
    margins = _margins(bodies.zmp(new_times), footing)
    refuse(margins < _LEAST_MARGIN, "it would topple the robot, even at a slower pace")
    if (slowing := float(pace[in_file].sum() / len(set(times[in_file])))) > _SLOWEST:
        refuse(pace == pace[in_file].max(), f"it would topple the robot, unless it took {slowing:.0f} times as long")

    shift = float(np.linalg.norm((torso - footing.torso)[in_file, :2], axis=1).max())
    touches = next((time for time, pose in zip(times[::2], joints[::2].tolist()) if arm_gap(pose) < -_NOTICEABLE), None)
    changes = [
        f"shifted the hips by up to {1000 * shift:.0f} mm for balance" * (shift > _NOTICEABLE),
        f"slowed it where it is too quick, by {100 * (slowing - 1.0):.0f} % in all" * (slowing > 1.005),
        f"kept the feet from sliding or tipping, by up to {1000 * slide:.0f} mm" * bool(slide > 2.0 * _NOTICEABLE),
        f"cut its deepest pose to {100 * depth:.0f} %, for the joints' ranges" * (depth < 1.0),
        "" if touches is None else f"kept the arms clear of the body, first at {max(touches, 0.0):.1f} s",
    ]
    to_walk = inv(frames(_middle(footing)))
    torso, left, right = (poses_of(to_walk @ frames(poses)) for poses in (torso, *footing.soles))
    left_load = 1.0 - _off_the_zone(bodies.centre_of_mass, footing, unloaded)[1]
    return Plan(new_times, torso[:, :5], (left, right), left_load, joints, tuple(filter(None, changes)))


def stand_of(stance: Stance) -> Floats:
    soles = (Transform.from_pose(stance.sole(side, Foot())) for side in SIDES)
    legs = solve_world(Transform.from_pose(stance.torso()), *soles).angles  # type: ignore[arg-type]
    return (*STAND[: LEGS.start], *legs, *STAND[LEGS.stop :])


def _from_and_to_the_stand(animation: Animation, stand: Floats) -> tuple[Array, Array]:
    """The file's own times, and the poses."""
    speeds = np.full(len(stand), _ARM_SPEED)
    speeds[LEGS] = _LEG_SPEED
    firsts = {joint: curves[0] for joint, curves in animation.curves.items()}
    early = max(0.0, *(abs(c.angles[0] - stand[j]) / speeds[j] - c.times[0] for j, c in firsts.items()))
    last = animation.poses(np.array([0.0, animation.seconds]), stand, early)[-1]
    back = float((np.abs(last - stand) / speeds).max()) + _STEP
    times = np.arange(-early - _PAUSE, animation.seconds + back + _PAUSE, _STEP)
    share = np.clip((times - animation.seconds) / back, 0.0, 1.0)[:, None]
    poses = animation.poses(times, stand, early)
    return times, poses + (stand - poses) * share * share * (3.0 - 2.0 * share)


def _rounded(values: Array) -> Array:
    return np.asarray(gaussian_filter1d(values, _ROUNDING, axis=0, mode="nearest"))


def _heading(footing: Footing) -> Array:
    return (footing.soles[LEFT][:, 5] + footing.soles[RIGHT][:, 5]) / 2.0


def _middle(footing: Footing) -> Array:
    """The walk frame's poses."""
    return np.asarray((footing.soles[LEFT] + footing.soles[RIGHT]) / 2.0 * (1.0, 1.0, 0.0, 0.0, 0.0, 1.0))


def _between_the_soles(point: Array, footing: Footing, least: Array, most: Array) -> tuple[Array, Array, Array]:
    """The nearest share of the way from the left sole's middle to the right one's, within these bounds.

    After it come the point's x and y from there, along the soles, and the soles' direction as a complex number.
    """
    left, right = (
        apply(frames(footing.soles[side]), (SOLE_MIDDLE[0], OUTWARD[side] * SOLE_MIDDLE[1], 0.0))[:, :2] @ (1.0, 1j)
        for side in SIDES
    )
    place = point[:, :2] @ (1.0, 1j)
    share = np.clip(((place - left) / (right - left)).real, least, most)
    along = np.exp(1j * ((1.0 - share) * footing.soles[LEFT][:, 5] + share * footing.soles[RIGHT][:, 5]))
    off = (place - left - share * (right - left)) / along
    return share, np.column_stack((off.real, off.imag)), along


def _off_the_zone(centre: Array, footing: Footing, unloaded: Array) -> tuple[Array, Array]:
    """The way by which the weight has to move, and the share of it that is then on the right foot."""
    left, right = unloaded.T
    inward = _INWARD * (1.0 - unloaded.max(axis=1))
    least, most = left * (1.0 - right / 2.0) + inward, 1.0 - right * (1.0 - left / 2.0) - inward
    share, off, along = _between_the_soles(centre, footing, least, np.maximum(most, least))
    zone = _ZONE_ON_TWO + unloaded.max(axis=1)[:, None] * (_ZONE_ON_ONE - _ZONE_ON_TWO)
    way = (np.clip(off, -zone, zone) - off) @ (1.0, 1j) * along
    return np.column_stack((way.real, way.imag)), share


def _margins(zmp: Array, footing: Footing) -> Array:
    _, off, _ = _between_the_soles(zmp, footing, footing.lifted[:, LEFT], 1.0 - footing.lifted[:, RIGHT])
    heel, toe, inner, outer = SOLE_BOX
    return np.asarray((np.array((toe - heel, outer - inner)) / 2.0 - np.abs(off)).min(axis=1))


def _balanced(footing: Footing, unloaded: Array, joints: Array, stance: Stance) -> tuple[Array, Array, Bodies, float, Array]:
    """The torso's poses, the joints, their bodies, the least share of the file's pose, and what stays out of range."""
    standing = poses_of(frames(_middle(footing)) @ frames(np.array([[*stance.torso(), 0.0]])))
    depth, shift = np.ones(len(joints)), np.zeros((len(joints), 2))
    for turn in range(_ROUNDS):
        torso = standing + depth[:, None] * (footing.torso - standing)
        torso[:, :2] += shift
        torso[:, 5] = footing.torso[:, 5] if not turn else yaw  # noqa: F821
        torso[:, 2] -= spread(_beyond_reach(torso, footing), 3)
        joints[:, LEGS], yaw, is_beyond = _legs(torso, footing, unloaded)
        torso[:, 5] = yaw
        bodies = Bodies(joints, frames(torso))
        way = _off_the_zone(bodies.centre_of_mass, footing, unloaded)[0]
        if turn and not is_beyond.any() and np.abs(way).max() < _NOTICEABLE / 2.0:
            break
        shift += gaussian_filter1d(way, 3.0, axis=0, mode="nearest") / _CARRIED
        if turn:
            depth *= 1.0 - (1.0 - _SHALLOWER) * spread(is_beyond.astype(float), _SHIFTING)
    return torso, joints, bodies, float(depth.min()), is_beyond


def _beyond_reach(torso: Array, footing: Footing) -> Array:
    """The m by which the hips have to come down."""
    drops = []
    for side in SIDES:
        hip = apply(frames(torso), (0.0, OUTWARD[side] * NAO_LEG.hip_out, -NAO_LEG.hip_down))
        x, y, z = (hip - apply(frames(footing.soles[side]), (0.0, 0.0, NAO_LEG.ankle_height))).T
        drops.append(z - np.sqrt(np.maximum(_REACH**2 - x * x - y * y, 0.0)))
    return np.asarray(np.maximum(np.max(drops, axis=0), 0.0))


def _legs(torso: Array, footing: Footing, unloaded: Array) -> tuple[Array, Array, Array]:
    """Their angles, the torso's yaw, and where they are beyond their ranges. An ankle in the air may just stop short."""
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
