"""Finds which feet an animation stands on, and moves it onto soles that lie flat and do not slide.

A file has only joint angles, often taken from a real robot by hand. Its soles are neither quite level with each other
nor where ours stand. So only the torso's motion over the feet is kept, and the way of a foot that is clearly lifted.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.linalg import inv
from numpy.typing import NDArray
from scipy.ndimage import find_objects, gaussian_filter1d, label

from nao_gait.animation.bodies import Bodies, Flags, apply, frames, poses_of
from nao_gait.kinematics.sole_gap import missing_room
from nao_gait.model.dimensions import LEFT_SOLE_PADS, SOLE_BOX
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT, SIDES
from nao_gait.signals import Array

SOLE_MIDDLE = ((SOLE_BOX[0] + SOLE_BOX[1]) / 2.0, (SOLE_BOX[2] + SOLE_BOX[3]) / 2.0)  # ahead and outward
_OFF, _LIFTED = 0.003, 0.009  # m: a foot is in the air for as long as it is above the first, if it reaches the second
SMALL_SHIFT = 0.042  # m by which the weight may be moved to bring it over the soles
_TIPPING = 0.18  # rad; a robot that would tip no further onto a raised foot is meant to stand on both
_SUNK = 5.0  # m of the weight's distance from a sole that count as much as 1 m of the other sole below the floor
_BESIDE = (0.025, 0.025, 0.2)  # m, m and rad from its place in the stand, within which a foot lands in that place
_FOOT_GAP = 0.012  # m
_CLEARANCE = 0.012  # m to which a foot that travels is lifted, as the legs sag
_HANDOVER = 4.0  # samples over which the torso's reference goes from one foot to the other
_CROSSING = 24  # samples
_PLANAR = [0, 1, 5]


class Footing(NamedTuple):
    """Rows of x, y, z, roll, pitch and yaw on the floor, for each sample."""

    torso: Array
    soles: tuple[Array, Array]
    lifted: Array  # for each sample and foot, 1 or 0
    samples: NDArray[np.intp]  # which of the poses each row is from; a pause repeats one

    @property
    def middle(self) -> Array:
        """The walk frame's poses."""
        return np.asarray((self.soles[LEFT] + self.soles[RIGHT]) / 2.0 * (1.0, 1.0, 0.0, 0.0, 0.0, 1.0))

    def at(self, rows: NDArray[np.intp]) -> Footing:
        left, right = self.soles
        return Footing(self.torso[rows], (left[rows], right[rows]), self.lifted[rows], self.samples[rows])


def footing_in_the_file(joint_positions: Array) -> Footing:
    """With the sole that carries most flat at the origin, and the other wherever the angles put it."""
    bodies = Bodies(joint_positions)
    to_sole = np.asarray(inv(bodies.soles), dtype=float)
    heights = np.array([_lowest(to_sole[side] @ bodies.soles[1 - side], 1 - side) for side in SIDES])
    aside = np.array([_aside(to_sole[side], bodies.centre_of_mass, side) for side in SIDES])
    # The sole that is nearer to the weight carries it, unless the other would then be in the floor.
    support = np.argmin(np.linalg.norm(aside, axis=2) + _SUNK * np.maximum(-heights, 0.0), axis=0)
    lifted = np.zeros((len(support), 2))
    for side in SIDES:
        other = poses_of(to_sole[1 - side] @ bodies.soles[side])
        tipping = heights[1 - side] / np.linalg.norm(other[:, :2], axis=1) - np.abs(other[:, 3]) / 2.0
        rests = (OUTWARD[side] * aside[1 - side, :, 1] > SMALL_SHIFT) & (tipping < _TIPPING)
        height = np.where((support == 1 - side) & ~rests, heights[1 - side], 0.0)
        for span in _spans(height > _OFF):
            lifted[span, side] = height[span].max() > _LIFTED and span.stop - span.start > 2
    to_world = np.where((support == LEFT)[:, None, None], *to_sole)
    left, right = (poses_of(to_world @ sole) for sole in bodies.soles)
    return Footing(poses_of(to_world), (left, right), lifted, np.arange(len(support)))


def planted(given: Footing, stance_width: float) -> Footing:
    """On soles that begin in the stand, and move only through the air."""
    to_sole = [inv(frames(sole)) @ frames(given.torso) for sole in given.soles]
    lifted = given.lifted
    swings = sorted((span.start, span.stop, side) for side in SIDES for span in _spans(lifted[:, side]))
    count = len(lifted)
    soles = [np.tile((0.0, out * stance_width / 2.0, 0.0, 0.0, 0.0, 0.0), (count, 1)) for out in OUTWARD]
    for start, stop, side in swings:
        support_to_world = frames(soles[1 - side][start:stop])
        before = poses_of(inv(support_to_world[:1]) @ frames(soles[side][start : start + 1]))[0]
        way = _swing(between(given, side)[start:stop], before, side, stance_width)
        soles[side][start:stop] = poses_of(support_to_world @ frames(way))
        soles[side][stop:] = soles[side][stop - 1]
    for sole in soles:
        sole[:, 5] = np.unwrap(sole[:, 5])

    # Each sole tells where the torso is. One in the air has no say.
    by_sole = [poses_of(frames(soles[side]) @ to_sole[side]) for side in SIDES]
    heading = (soles[LEFT][:, 5] + soles[RIGHT][:, 5]) / 2.0
    for torso in by_sole:
        torso[:, 5] = heading + (torso[:, 5] - heading + np.pi) % (2.0 * np.pi) - np.pi
    right = gaussian_filter1d(0.5 + (lifted[:, LEFT] - lifted[:, RIGHT]) / 2.0, _HANDOVER, mode="nearest")[:, None]
    torso = (1.0 - right) * by_sole[LEFT] + right * by_sole[RIGHT]

    # Between two swings the robot pauses, for the weight to cross over.
    repeats = np.ones(count, dtype=np.intp)
    for (_, lands, _), (lifts, _, _) in pairwise(swings):
        repeats[lands - 1] += max(_CROSSING - (lifts - lands), 0)
    rows = np.repeat(given.samples, repeats)
    footing = Footing(torso, (soles[LEFT], soles[RIGHT]), lifted, given.samples).at(rows)
    footing.lifted[1:][np.diff(rows) == 0] = 0.0
    return footing


def between(footing: Footing, side: int) -> Array:
    """This sole's poses in the other's frame."""
    return poses_of(inv(frames(footing.soles[1 - side])) @ frames(footing.soles[side]))


def _spans(flags: Array | Flags) -> list[slice]:
    return [span for (span,) in find_objects(label(flags)[0])]


def _lowest(sole: Array, side: int) -> Array:
    return np.asarray(np.min([apply(sole, (x, OUTWARD[side] * y, 0.0))[:, 2] for x, y in LEFT_SOLE_PADS], axis=0))


def _aside(to_sole: Array, centre_of_mass: Array, side: int) -> Array:
    """The weight's x and y from that sole's middle."""
    centre = np.einsum("nij,nj->ni", to_sole[:, :2, :3], centre_of_mass) + to_sole[:, :2, 3]
    return np.asarray(centre - (SOLE_MIDDLE[0], OUTWARD[side] * SOLE_MIDDLE[1]))


def _swing(in_file: Array, before: Array, side: int, stance_width: float) -> Array:
    """A lifted sole's way in the other's frame. It begins where it stood `before`, and ends flat on the floor."""
    landing = np.zeros(6)
    landing[_PLANAR] = (before + in_file[-1] - in_file[0])[_PLANAR]
    beside = np.array((0.0, OUTWARD[side] * stance_width, 0.0))
    if (np.abs(landing[_PLANAR] - beside) < _BESIDE).all():
        landing[_PLANAR] = beside
    share = np.linspace(0.0, 1.0, len(in_file))[:, None]
    way = in_file + (1.0 - share) * (before - in_file[0]) + share * (landing - in_file[-1])
    from_the_ends = np.minimum(*(np.linalg.norm(way[:, :2] - end[:2], axis=1) for end in (before, landing)))
    way[:, 2] += np.maximum(np.minimum(from_the_ends, _CLEARANCE) - _lowest(frames(way), side), 0.0)
    out, gap = OUTWARD[side], min(_FOOT_GAP, stance_width - 0.08)
    way[:, 1] += out * np.array([missing_room(out * y, out * yaw, 0.0, gap) for y, yaw in way[:, [1, 5]].tolist()])
    return np.asarray(way)
