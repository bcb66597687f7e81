"""A user's trajectory for the upper body: its checks, and one joint's way through it."""

from __future__ import annotations

import math
import pickle
from bisect import bisect
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from itertools import repeat
from numbers import Real
from operator import itemgetter, le
from typing import Any, NamedTuple

from nao_gait.errors import UserError
from nao_gait.model.joints import HAND, INDEX, JOINT_NAMES, LOWER, UPPER, UPPER_BODY
from nao_gait.numerics import Floats, clamp

NAMES = tuple(JOINT_NAMES[joint] for joint in UPPER_BODY)

MAX_POINTS = 2000
_LONGEST = 3600.0  # s
_ROUNDING = 0.001  # rad by which a target may exceed a range, as the maker's figures are rounded outward
_OVERRUN = 1.0  # rad of speed times time against the way; the joint runs on by a seventh of that
_FASTEST = 30.0  # rad/s
_TIME = itemgetter(0)  # of a point; each joint looks its place up in each cycle


class JointError(UserError):
    """The message names the joint."""


class TrajectoryError(UserError):
    """The message names the point or the value."""


class Point(NamedTuple):
    time: float  # s from the start
    positions: Floats
    velocities: Floats = ()  # without them, the way to this point is a straight line


def joints_of(names: Iterable[object]) -> list[int]:
    """Raises JointError."""
    joints: list[int] = []
    for name in names:
        if name not in NAMES:
            if name in (*JOINT_NAMES, "RHipYawPitch"):
                raise JointError(f"{name} is a leg joint, which belongs to the walk")
            nearest = get_close_matches(str(name)[:40], NAMES, 1, 0.0)[0]
            raise JointError(f"unknown joint {name!r}; the nearest is {nearest!r}")
        if (joint := INDEX[str(name)]) in joints:
            raise JointError(f"{name} stands twice")
        joints.append(joint)
    return joints


def number(value: object, low: float, high: float, what: str, unit: str = "") -> float:
    """Raises TrajectoryError."""
    if isinstance(value, bool) or not isinstance(value, float | Real) or not low <= value <= high:  # type: ignore[operator]
        raise TrajectoryError(f"{what} is {value!r}; use {low:.4g} to {high:.4g} {unit}".rstrip())
    return float(value)


def check_length(points: int) -> None:
    if not 0 < points <= MAX_POINTS:
        raise TrajectoryError(f"a trajectory needs 1 to {MAX_POINTS} points, not {points}")


def checked(joints: Sequence[int], points: Sequence[Point]) -> list[Point]:
    """Raises TrajectoryError."""
    check_length(len(points))
    result: list[Point] = []
    lows, highs = [LOWER[joint] for joint in joints], [UPPER[joint] for joint in joints]
    for index, (time, positions, velocities) in enumerate(points):
        where = f" in point {index}" if len(points) > 1 else ""
        if len(positions) != len(joints) or len(velocities) not in (0, len(joints)):
            raise TrajectoryError(f"each of the {len(joints)} joints needs a position{where}, and all or none a speed")
        time = number(time, 0.0, _LONGEST, f"the time{where}", "s")
        if result and time <= result[-1].time:
            raise TrajectoryError(f"the time{where} is not later than that of the point before")
        if _are_plain(positions, lows, highs) and _are_plain(velocities, repeat(-_FASTEST), repeat(_FASTEST)):
            result.append(Point(time, tuple(positions), tuple(velocities)))
            continue
        angles = [_position(joint, value, where) for joint, value in zip(joints, positions)]
        speeds = [
            number(value, -_FASTEST, _FASTEST, f"the speed of {JOINT_NAMES[joint]}{where}", "rad/s")
            for joint, value in zip(joints, velocities)
        ]
        result.append(Point(time, tuple(angles), tuple(speeds)))
    return result


class CheckedPoints(list[Point]):
    """Making them takes long, but following and recording them does not."""

    def __init__(self, names: Sequence[str], points: Sequence[Point]) -> None:
        """Raises UserError."""
        self.joints = joints_of(names)
        if not self.joints:
            raise TrajectoryError("no joint is named")
        super().__init__(usable := checked(self.joints, points))
        self._pickled = pickle.dumps(usable)

    def __reduce_ex__(self, _: object) -> tuple[Any, ...]:
        return pickle.loads, (self._pickled,)


def _are_plain(values: Floats, lows: Iterable[float], highs: Iterable[float]) -> bool:
    """The quick way, for the thousands of values that need neither rounding nor a message."""
    return {float}.issuperset(map(type, values)) and all(map(le, lows, values)) and all(map(le, values, highs))


def _position(joint: int, value: object, where: str) -> float:
    low, high = LOWER[joint], UPPER[joint]
    if isinstance(value, float) and low - _ROUNDING <= value <= high + _ROUNDING:
        return clamp(float(value), low, high)
    return number(value, low, high, JOINT_NAMES[joint] + where, "(closed to open)" if joint in HAND else "rad")


class Track:
    """One joint's part of a trajectory. It sets out from wherever the joint is at time zero."""

    def __init__(self, points: Sequence[Point], column: int, position: float, velocity: float) -> None:
        time, way = points[0].time, points[0].positions[column] - position
        if time:  # a speed that is carried into a slow move would fling the joint far past its target
            low, high = sorted((3.0 * way, -math.copysign(_OVERRUN, way)))
            velocity = clamp(velocity, low / time, high / time)
        self._points, self._column, self._start = points, column, (0.0, position, velocity)

    @property
    def end(self) -> float:
        return self._points[-1].positions[self._column]

    def at(self, time: float) -> float:
        after = bisect(self._points, time, key=_TIME)
        if after == len(self._points):
            return self.end
        start_time, start, start_speed = self._knot(after - 1) if after else self._start
        end_time, end, end_speed = self._knot(after)
        span = end_time - start_time
        s = (time - start_time) / span
        if math.isnan(start_speed + end_speed):
            return start + s * (end - start)
        # The cubic that has both ends' positions and speeds.
        bulge = (1.0 - s) * (span * start_speed - (end - start)) - s * (span * end_speed - (end - start))
        return start + s * (end - start) + s * (1.0 - s) * bulge

    def _knot(self, index: int) -> tuple[float, float, float]:
        time, positions, velocities = self._points[index]
        return time, positions[self._column], velocities[self._column] if velocities else math.nan
