"""Poses on the floor. A point or a vector there is a complex number, x + iy."""

from __future__ import annotations

from cmath import rect
from typing import NamedTuple

from nao_gait.numerics import wrap_angle


class Pose(NamedTuple):
    """A position in m and a heading in rad."""

    x: float = 0.0
    y: float = 0.0
    yaw: float = 0.0

    @classmethod
    def at(cls, point: complex, yaw: float) -> Pose:
        return cls(point.real, point.imag, yaw)

    @property
    def point(self) -> complex:
        return complex(self.x, self.y)

    def apply(self, point: complex) -> complex:
        return self.point + point * rect(1.0, self.yaw)

    def local(self, point: complex) -> complex:
        """The inverse of `apply`."""
        return (point - self.point) * rect(1.0, -self.yaw)

    def times(self, inner: Pose) -> Pose:
        """`b_in_c.times(a_in_b)` is `a_in_c`."""
        return Pose.at(self.apply(inner.point), self.yaw + inner.yaw)

    def relative_to(self, other: Pose) -> Pose:
        """`a_in_c.relative_to(b_in_c)` is `a_in_b`."""
        return Pose.at(other.local(self.point), wrap_angle(self.yaw - other.yaw))

    def towards(self, other: Pose, share: float) -> Pose:
        """This share of the way to `other`."""
        return Pose.at(
            self.point + share * (other.point - self.point), self.yaw + share * wrap_angle(other.yaw - self.yaw)
        )
