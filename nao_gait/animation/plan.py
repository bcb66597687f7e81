"""Checks an animation that has legs, and makes from it the motion that is played.

The weight is kept well over the soles that carry, and the pace so low that the ZMP stays near it. Such a motion is
safe at any slower pace too, so it can be stopped at any moment.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.linalg import inv, norm
from scipy.ndimage import gaussian_filter1d

from nao_gait.animation.bodies import Bodies, Flags, frames, poses_of
from nao_gait.animation.curves import Animation
from nao_gait.animation.footing import SMALL_SHIFT, Footing, between, footing_in_the_file, planted
from nao_gait.animation.pacing import paced
from nao_gait.animation.weight import WELL_PLACED, Balanced, balanced, margins, off_the_zone
from nao_gait.errors import UserError
from nao_gait.gait.stance import Foot, Stance
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import LEFT, LEGS, RIGHT
from nao_gait.model.poses import STAND
from nao_gait.numerics import Floats
from nao_gait.parameters.gait import Gait
from nao_gait.safety.clearance import arm_gap
from nao_gait.signals import Array

_STEP = 0.04  # s between two samples, before any is slowed
_PAUSE = 0.4  # s in the stand at either end, which leave room for smoothing
_LEG_SPEED, _ARM_SPEED = 0.8, 2.0  # mean rad/s from the stand to the first pose, and back from the last
_HELD = 0.15  # s in the last pose, so that it is really reached
_ROUNDING = 1.2  # samples over which corners are rounded
_LEAST_MARGIN = 0.012  # m between the ZMP and a sole's edge
_SLOWEST = 4.0  # times the file's length
_NOTICEABLE = 0.005  # m


class UnsafeError(UserError):
    """The message names the second and the cause."""


class Plan(NamedTuple):
    """A row for each time. The poses are in the walk frame."""

    times: Array
    torso: Array  # x, y, z, roll and pitch
    soles: tuple[Array, Array]  # and yaw
    left_load: Array
    joint_positions: Array
    changes: tuple[str, ...]


class _Samples(NamedTuple):
    seconds: Array  # as the file counts them
    in_file: Flags  # as against on our way to its first pose, or back from its last
    joint_positions: Array

    def refuse(self, where: Flags, what: str) -> None:
        if where.any():
            raise UnsafeError(f"at {self.seconds[where.argmax()]:.1f} s {what}")


def plan_of(animation: Animation, gait: Gait) -> Plan:
    """From the stand, and back to it. Raises UnsafeError."""
    stance = Stance(gait)
    samples = _from_and_to_the_stand(animation, stand_of(stance))
    given = footing_in_the_file(samples.joint_positions)
    _check_as_given(samples, given)

    footing, length = planted(given, stance.width), samples.in_file.sum()
    rows = footing.samples
    samples = _Samples(samples.seconds[rows], samples.in_file[rows], samples.joint_positions[rows])
    slide = norm((between(footing, LEFT) - between(given.at(rows), LEFT))[samples.in_file, :3], axis=1).max()
    left, right = map(_rounded, footing.soles)
    footing = footing._replace(torso=_rounded(footing.torso), soles=(left, right))
    found = balanced(footing, _rounded(samples.joint_positions), stance)
    samples.refuse(found.is_beyond, "it would topple the robot, whose legs cannot keep their soles flat in that pose")
    samples.refuse(found.bodies.leg_gap() < 0.0, "the legs would hit each other")

    times = np.arange(len(rows), dtype=float) * _STEP
    times = paced(times, found.joint_positions, found.bodies, footing.middle[:, 5], found.on_one_foot)
    is_outside = margins(found.bodies.zmp(times), footing) < _LEAST_MARGIN
    samples.refuse(is_outside, "it would topple the robot, even at a slower pace")
    stretch = np.gradient(times) / _STEP * samples.in_file
    if (slowing := float(stretch.sum() / length)) > _SLOWEST:
        samples.refuse(
            stretch == stretch.max(), f"it would topple the robot, unless it took {slowing:.0f} times as long"
        )

    to_walk = inv(frames(footing.middle))
    torso, left, right = (poses_of(to_walk @ frames(poses)) for poses in (found.torso, *footing.soles))
    changes = _changes(samples, footing, found, slowing, slide)
    return Plan(times, torso[:, :5], (left, right), 1.0 - found.right_load, found.joint_positions, changes)


def stand_of(stance: Stance) -> Floats:
    torso, left, right = map(
        Transform.from_pose, (stance.torso(), stance.sole(LEFT, Foot()), stance.sole(RIGHT, Foot()))
    )
    return (*STAND[: LEGS.start], *solve_world(torso, left, right).angles, *STAND[LEGS.stop :])


def _from_and_to_the_stand(animation: Animation, stand: Floats) -> _Samples:
    speeds, end = np.full(len(stand), _ARM_SPEED), animation.seconds
    speeds[LEGS] = _LEG_SPEED
    firsts = {joint: curves[0] for joint, curves in animation.curves.items()}
    early = max(0.0, *(abs(c.angles[0] - stand[j]) / speeds[j] - c.times[0] for j, c in firsts.items()))
    last = animation.poses(np.array([0.0, end]), stand, early)[-1]
    back = float((np.abs(last - stand) / speeds).max()) + _STEP
    times = np.arange(-early - _PAUSE, end + _HELD + back + _PAUSE, _STEP)
    poses, share = animation.poses(times, stand, early), np.clip((times - end - _HELD) / back, 0.0, 1.0)[:, None]
    in_file = (times >= min(curve.times[0] for curve in firsts.values())) & (times <= end + _STEP)
    return _Samples(times.clip(0.0, end), in_file, poses + (stand - poses) * share * share * (3.0 - 2.0 * share))


def _check_as_given(samples: _Samples, given: Footing) -> None:
    """For what no small change can mend. The earlier of the two faults is named."""
    bodies = Bodies(samples.joint_positions, frames(given.torso))
    needed = norm(off_the_zone(bodies.centre_of_mass, given, given.lifted, WELL_PLACED)[0], axis=1)
    topples, is_down = (needed > SMALL_SHIFT) & samples.in_file, bodies.floor_gap() < 0.0
    if not is_down[: topples.argmax()].any():
        samples.refuse(topples, "it would topple the robot, whose weight is then not over the soles that carry it")
    samples.refuse(is_down, "it would leave the feet: another part of the robot touches the floor")


def _changes(samples: _Samples, footing: Footing, found: Balanced, slowing: float, slide: float) -> tuple[str, ...]:
    shift = norm((found.torso - footing.torso)[samples.in_file, :2], axis=1).max()
    poses = zip(samples.seconds[::2], found.joint_positions[::2].tolist())
    touches = next((second for second, pose in poses if arm_gap(pose) < -_NOTICEABLE), -1.0)
    changes = (
        (shift > _NOTICEABLE, f"shifted the hips by up to {1000 * shift:.0f} mm for balance"),
        (slowing > 1.005, f"slowed it where it is too quick, by {100 * (slowing - 1.0):.0f} % in all"),
        (slide > 2.0 * _NOTICEABLE, f"kept the feet from sliding or tipping, by up to {1000 * slide:.0f} mm"),
        (found.depth.min() < 1.0, f"cut its deepest pose to {100 * found.depth.min():.0f} %, for the joints' ranges"),
        (touches >= 0.0, f"kept the arms clear of the body, first at {touches:.1f} s"),
    )
    return tuple(change for was_made, change in changes if was_made)


def _rounded(values: Array) -> Array:
    return np.asarray(gaussian_filter1d(values, _ROUNDING, axis=0, mode="nearest"))
