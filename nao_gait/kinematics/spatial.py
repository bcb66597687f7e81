"""Rotations and rigid transforms on plain tuples. A rotation is its nine entries, row by row."""

from __future__ import annotations

from math import asin, atan2, cos, hypot, sin
from typing import NamedTuple

from nao_gait.numerics import Floats, clamp

Vector = Floats
Rotation = Floats

IDENTITY: Rotation = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)


def from_euler(roll: float = 0.0, pitch: float = 0.0, yaw: float = 0.0) -> Rotation:
    """Rz(yaw) Ry(pitch) Rx(roll)."""
    cr, sr, cp, sp, cy, sy = cos(roll), sin(roll), cos(pitch), sin(pitch), cos(yaw), sin(yaw)
    return (
        cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr,
        sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr,
        -sp, cp * sr, cp * cr,
    )  # fmt: skip


def to_euler(r: Rotation) -> Vector:
    """Roll, pitch and yaw: the inverse of `from_euler`."""
    return atan2(r[7], r[8]), -asin(clamp(r[6], -1.0, 1.0)), atan2(r[3], r[0])


def yaw_of(r: Rotation) -> float:
    return atan2(r[3], r[0])


def about_axis(axis: Vector, angle: float) -> Rotation:
    """The turn by `angle` about a unit vector."""
    x, y, z = axis
    c, s = cos(angle), sin(angle)
    v = 1.0 - c
    return (
        c + x * x * v, x * y * v - z * s, x * z * v + y * s,
        x * y * v + z * s, c + y * y * v, y * z * v - x * s,
        x * z * v - y * s, y * z * v + x * s, c + z * z * v,
    )  # fmt: skip


def turned_by(x: float, y: float, z: float) -> Rotation:
    """The turn about this vector, by its length."""
    angle = hypot(x, y, z)
    return about_axis((x / angle, y / angle, z / angle), angle) if angle else IDENTITY


def compose(first: Rotation, second: Rotation) -> Rotation:
    """The matrix product `first · second`."""
    a, b, c, d, e, f, g, h, i = first
    j, k, m, n, o, p, q, r, s = second
    return (
        a * j + b * n + c * q, a * k + b * o + c * r, a * m + b * p + c * s,
        d * j + e * n + f * q, d * k + e * o + f * r, d * m + e * p + f * s,
        g * j + h * n + i * q, g * k + h * o + i * r, g * m + h * p + i * s,
    )  # fmt: skip


def transpose(r: Rotation) -> Rotation:
    return r[0], r[3], r[6], r[1], r[4], r[7], r[2], r[5], r[8]


def rotate(r: Rotation, vector: Vector) -> Vector:
    x, y, z = vector
    return r[0] * x + r[1] * y + r[2] * z, r[3] * x + r[4] * y + r[5] * z, r[6] * x + r[7] * y + r[8] * z


def add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def subtract(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


class Transform(NamedTuple):
    """A frame's position and rotation in another frame."""

    position: Vector
    rotation: Rotation = IDENTITY

    @classmethod
    def from_pose(cls, pose: Floats) -> Transform:
        """From x, y, z, roll, pitch and, optionally, yaw."""
        return cls(pose[:3], from_euler(*pose[3:]))

    def apply(self, point: Vector) -> Vector:
        (px, py, pz), (a, b, c, d, e, f, g, h, i) = self
        x, y, z = point
        return px + a * x + b * y + c * z, py + d * x + e * y + f * z, pz + g * x + h * y + i * z

    def times(self, inner: Transform) -> Transform:
        """`b_to_c.times(a_to_b)` is `a_to_c`."""
        return Transform(self.apply(inner.position), compose(self.rotation, inner.rotation))

    def relative_to(self, other: Transform) -> Transform:
        """`a_to_c.relative_to(b_to_c)` is `a_to_b`."""
        (x, y, z), (ox, oy, oz), back = self.position, other.position, transpose(other.rotation)
        return Transform(rotate(back, (x - ox, y - oy, z - oz)), compose(back, self.rotation))


def with_yaw(frame: Transform, yaw: float) -> Transform:
    """Turned about the vertical, in its place."""
    return Transform(frame.position, compose(from_euler(yaw=yaw), frame.rotation))
