"""The small tuples inside the signals, with their parts named. Angles are roll, pitch and yaw about x, y and z."""

from __future__ import annotations

from typing import NamedTuple


class TorsoPose(NamedTuple):
    """It has no yaw, which the inverse kinematics decides."""

    x: float
    y: float
    z: float
    roll: float
    pitch: float


class SolePose(NamedTuple):
    x: float
    y: float
    z: float
    roll: float
    pitch: float
    yaw: float


class Attitude(NamedTuple):
    """Against the vertical, at any angle."""

    roll: float
    pitch: float


class Rates(NamedTuple):
    roll: float
    pitch: float
    yaw: float


class OdometryPose(NamedTuple):
    x: float
    y: float
    height: float
    heading: float


class Horizontal(NamedTuple):
    x: float
    y: float


class Soles(NamedTuple):
    left_x: float
    left_y: float
    left_z: float
    right_x: float
    right_y: float
    right_z: float

    def of(self, side: int) -> tuple[float, float, float]:
        return self[3:] if side else self[:3]
