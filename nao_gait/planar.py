"""Poses on the floor."""

from __future__ import annotations

from typing import NamedTuple

from nao_gait.numerics import wrap_angle
from nao_gait.vectors import Vector2


class Pose(NamedTuple):
    """A position in m and a heading in rad."""

    x: float = 0.0
    y: float = 0.0
    yaw: float = 0.0

    @classmethod
    def at(cls, point: complex, yaw: float) -> Pose:
        point = Vector2(point)
        return cls(point.x, point.y, yaw)

    @property
    def point(self) -> Vector2:
        return Vector2(self.x, self.y)

    def apply(self, point: complex) -> Vector2:
        """Where a point that is given in this pose's frame lies."""
        turned = Vector2(point).rotated(self.yaw)
        return Vector2(self.x + turned.x, self.y + turned.y)

    def local(self, point: complex) -> Vector2:
        """The inverse of `apply`."""
        point = Vector2(point)
        return Vector2(point.x - self.x, point.y - self.y).rotated(-self.yaw)

    def times(self, inner: Pose) -> Pose:
        """`b_in_c.times(a_in_b)` is `a_in_c`."""
        return Pose.at(self.apply(inner.point), self.yaw + inner.yaw)

    def relative_to(self, other: Pose) -> Pose:
        """`a_in_c.relative_to(b_in_c)` is `a_in_b`."""
        return Pose.at(other.local(self.point), wrap_angle(self.yaw - other.yaw))

    def towards(self, other: Pose, share: float) -> Pose:
        """This share of the way to `other`."""
        x, y, yaw = self
        return Pose(x + share * (other.x - x), y + share * (other.y - y), yaw + share * wrap_angle(other.yaw - yaw))
