"""Keeps the arms out of the torso, the legs, the head and each other, and the head out of the shoulders."""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import mul, sub
from typing import NamedTuple

from nao_gait.kinematics.spatial import Vector, about_axis, compose, from_euler, rotate
from nao_gait.kinematics.upper_body import NECK, SHOULDER, arm_of, head_axis
from nao_gait.model.joints import (
    ARMS,
    HEAD_PITCH,
    HEAD_YAW,
    HIP_PITCH,
    HIP_ROLL,
    HIP_YAW_PITCH,
    LOWER,
    OUTWARD,
    SIDES,
    UPPER,
    head_pitch_range,
)
from nao_gait.model.links import LINKS
from nao_gait.numerics import Floats, blend, clamp, lag_share


class _Capsule(NamedTuple):
    """A ball drawn along a line. Like all shapes here it is in the torso's frame, mirrored to suit the left arm."""

    start: Vector
    line: Vector
    radius: float


_Ball = tuple[float, float, float, float]  # x, y, z and radius

# These hold the covers of a V5 and a V6, and about 1 cm for the joints' lag and play.
_TORSO = (
    _Capsule((0.005, -0.02, 0.062), (0.0, 0.04, 0.0), 0.062),
    _Capsule((-0.04, 0.015, 0.03), (0.0, 0.0, 0.04), 0.038),  # the battery
    _Capsule((0.003, 0.0, 0.03), (0.005, 0.0, -0.09), 0.055),
    _Capsule((0.0, 0.042, -0.07), (-0.04, 0.0, -0.005), 0.036),  # the hip's cover
)
_HEAD_HEIGHT, _HEAD_RADIUS = 0.055, 0.08
_THIGH_FROM, _THIGH_LINE, _THIGH_RADIUS = (0.008, 0.0, -0.025), (0.008, 0.002, -0.075), 0.06
_UPPER_ARM_BALLS = ((0.6, 0.026), (1.0, 0.027))  # share of the way to the elbow, and radius
_FOREARM_BALLS = ((0.04, 0.027), (0.08, 0.03), (0.118, 0.034))  # m from the elbow, and radius
_HAND_LENGTH, _HAND_RADIUS = 0.118, 0.036
_HIP = LINKS["LPelvis"]

_BRAKING = 0.08  # s in which an arm may close a gap; a quicker one would overshoot
_CATCHING_UP = 3.3  # rad/s
_NEAR, _NEAR_SPEED = 0.02, 3.0  # m from an obstacle, and the rad/s to which an arm is slowed there
_READINESS = (1.0, 3.0, 0.3, 1.0)  # of each of the arm's joints to give way; outward is the surest way round
_TRIES = 3
_WAYS_OUT = ((1, 0, 1), (1, 0, 0), (0, 0, 1), (1, 1, 1), (0, 1, 1))  # outward, forearm backward, elbow straighter
_SQUEEZE = 0.005  # m of the margin that an arm may use to get out of a corner
_CAUGHT = 0.15  # of the step that it was asked for
_NUDGE, _SLACK = 0.005, 0.0003  # rad and m
_LONGEST_LEVER = 0.23  # m from the shoulder to the hand
_LEAST_LEVER = 0.02  # m of clearance for each rad, below which turning the joints does not help


def _hangs_freely(side: int, pose: Sequence[float]) -> bool:
    """As in the walk and in our own poses, which need no check."""
    (pitch, roll, yaw, bend), outward = pose[ARMS[side]], OUTWARD[side]
    return pitch > 0.3 and outward * roll > 0.11 and abs(outward * yaw + math.pi / 2) < 0.05 and abs(bend) < 0.85


def _obstacles(side: int, pose: Sequence[float]) -> list[_Capsule]:
    outward, (x, y, z) = OUTWARD[side], head_axis(pose)
    head = (_HEAD_HEIGHT * x, _HEAD_HEIGHT * outward * y, NECK[2] + _HEAD_HEIGHT * z)
    thigh_to_torso = compose(
        compose(about_axis(_HIP.axis, pose[HIP_YAW_PITCH]), from_euler(roll=outward * pose[HIP_ROLL[side]])),
        from_euler(pitch=pose[HIP_PITCH[side]]),
    )
    thigh = tuple([a + b for a, b in zip(_HIP.origin, rotate(thigh_to_torso, _THIGH_FROM))])
    elbow, (ahead, out, up) = arm_of(1 - side, pose[ARMS[1 - side]])
    return [
        *_TORSO,
        _Capsule(head, (0.0, 0.0, 1e-6), _HEAD_RADIUS),
        _Capsule(thigh, rotate(thigh_to_torso, _THIGH_LINE), _THIGH_RADIUS),
        _Capsule(
            (elbow[0], -SHOULDER[1] - elbow[1], SHOULDER[2] + elbow[2]),
            (_HAND_LENGTH * ahead, -_HAND_LENGTH * out, _HAND_LENGTH * up),
            _HAND_RADIUS,
        ),
    ]


def _balls(side: int, angles: Sequence[float]) -> list[_Ball]:
    (x, y, z), (ahead, out, up) = arm_of(side, angles)
    balls = [(share * x, SHOULDER[1] + share * y, SHOULDER[2] + share * z, r) for share, r in _UPPER_ARM_BALLS]
    x, y, z, _ = balls[-1]
    return balls + [(x + far * ahead, y + far * out, z + far * up, radius) for far, radius in _FOREARM_BALLS]


def _nearest(side: int, angles: Sequence[float], obstacles: Sequence[_Capsule]) -> tuple[float, _Capsule]:
    """The nearest obstacle, after the metres between it and the arm, which are negative if they overlap."""
    least, nearest, balls = math.inf, obstacles[0], _balls(side, angles)
    for obstacle in obstacles:
        (start_x, start_y, start_z), (line_x, line_y, line_z), radius = obstacle
        square = line_x * line_x + line_y * line_y + line_z * line_z
        for x, y, z, own_radius in balls:
            x, y, z = x - start_x, y - start_y, z - start_z
            share = (x * line_x + y * line_y + z * line_z) / square
            share = 0.0 if share < 0.0 else 1.0 if share > 1.0 else share
            gap = math.hypot(x - share * line_x, y - share * line_y, z - share * line_z) - radius - own_radius
            if gap < least:
                least, nearest = gap, obstacle
    return least, nearest


def arm_gap(pose: Sequence[float]) -> float:
    """The m that the nearer arm has left before it is held back; negative beyond that."""
    arms = [side for side in SIDES if not _hangs_freely(side, pose)]
    return min((_nearest(side, pose[ARMS[side]], _obstacles(side, pose))[0] for side in arms), default=math.inf)


def _dodged(side: int, angles: Floats, obstacle: _Capsule, gap: float, missing: float) -> list[float]:
    """The nearest angles that are so much further from the obstacle, to first order."""
    nudged = [[angle + _NUDGE * (joint == which) for joint, angle in enumerate(angles)] for which in range(4)]
    levers = [(_nearest(side, other, [obstacle])[0] - gap) / _NUDGE for other in nudged]
    moves = [lever * readiness for lever, readiness in zip(levers, _READINESS)]
    size = missing / max(sum(map(mul, levers, moves)), _LEAST_LEVER**2)
    return [angle + size * move for angle, move in zip(angles, moves)]


class Clearance:
    """An arm that would hit something slides along it at a distance, and stops where that leads no nearer its goal."""

    def __init__(self) -> None:
        self._floors = [-math.inf, -math.inf]  # m: a robot may wake with an arm on its leg, and must not jerk it off
        self._behind = [False, False]

    def limited(self, last: Floats, pose: Floats, goal: Floats, dt: float, stands: bool = False) -> Floats:
        """`pose` is within one cycle's reach of the `last` one, on the way to the `goal`. So is the result.

        While the robot `stands`, an arm that has been held back does not race to catch up.
        """
        if pose[HEAD_YAW]:
            pose = _with_head_clear(last, pose)
        for side in SIDES:
            arm, asked = ARMS[side], pose
            if self._behind[side]:
                pose = (*pose[: arm.start], *_slowed(last[arm], pose[arm], _CATCHING_UP * dt), *pose[arm.stop :])
            if _hangs_freely(side, pose):
                self._floors[side] = -math.inf
            else:
                pose = (*pose[: arm.start], *self._arm(side, last[arm], pose, goal, dt), *pose[arm.stop :])
            self._behind[side] = stands and pose is not asked and pose[arm] != asked[arm]
        return pose

    def _arm(self, side: int, last: Floats, pose: Floats, goal: Floats, dt: float) -> Floats:
        arm, obstacles, most = ARMS[side], _obstacles(side, pose), _NEAR_SPEED * dt
        before, _ = _nearest(side, last, obstacles)
        floor = self._floors[side] = max(self._floors[side], min(before, 0.0))
        if (wanted := _slowed(last, pose[arm], most) if before < _NEAR else pose[arm]) == last and before >= floor:
            return last
        least = min(before * (1.0 - lag_share(dt, _BRAKING)), floor if before < 0.0 else math.inf)
        if before - _LONGEST_LEVER * sum(map(abs, map(sub, wanted, last))) >= max(least, 0.0) and wanted != last:
            return wanted  # it cannot get that near
        angles = _slid(side, last, wanted, obstacles, (before, least), most)
        is_caught = math.dist(angles, last) < _CAUGHT * math.dist(wanted, last)
        if is_caught and _nearest(side, goal[arm], obstacles)[0] >= 0.0:  # in a corner, so it backs out sideways
            step = OUTWARD[side] * most
            for roll, yaw, bend in _WAYS_OUT:
                out = _in_range(side, (last[0], last[1] + roll * step, last[2] + yaw * step, last[3] + bend * step))
                if out != last and _nearest(side, out, obstacles)[0] >= min(before, -_SQUEEZE):
                    return out
        return angles


def _slid(side: int, last: Floats, wanted: Floats, obstacles: list[_Capsule], gaps: Floats, most: float) -> Floats:
    """`gaps` are the last one, and the least that is allowed now. No joint dodges by more than `most`."""
    before, least = gaps
    for tries_left in reversed(range(_TRIES)):
        gap, obstacle = _nearest(side, wanted, obstacles)
        if gap >= least - _SLACK:
            return wanted
        if tries_left:
            wanted = _in_range(side, _slowed(last, _dodged(side, wanted, obstacle, gap, least - gap), most))
    if gap >= before:  # a leg has come too near by itself, and the arm is getting away
        return wanted
    return blend(last, wanted, max(before - least, 0.0) / (before - gap))


def _in_range(side: int, angles: Floats) -> Floats:
    return tuple(map(clamp, angles, LOWER[ARMS[side]], UPPER[ARMS[side]]))


def _slowed(last: Floats, wanted: Sequence[float], most: float) -> Floats:
    furthest = max(map(abs, map(sub, wanted, last)))
    return blend(last, wanted, most / furthest) if furthest > most else tuple(wanted)


def _with_head_clear(last: Floats, pose: Floats) -> Floats:
    """The pitch gives way to the yaw. A head that wakes outside the table may stay so, but go no further."""
    low, high = head_pitch_range(pose[HEAD_YAW])
    if low <= pose[HEAD_PITCH] <= high:
        return pose
    excess = last[HEAD_PITCH] - clamp(last[HEAD_PITCH], *head_pitch_range(last[HEAD_YAW]))
    pitch = clamp(pose[HEAD_PITCH], low + min(excess, 0.0), high + max(excess, 0.0))
    return (*pose[:HEAD_PITCH], pitch, *pose[HEAD_PITCH + 1 :])
