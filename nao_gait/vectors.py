"""Pairs of numbers with named parts: a vector on the floor, and a small tilt.

Both are built on Python's `complex`, because released functions take and return a vector as x + iy. So wherever a
`Vector2` is wanted, that plain form does as well, and such an argument is annotated `complex`.
"""

from __future__ import annotations

from cmath import phase, rect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

P = TypeVar("P", bound="_Pair")


def _keeping_names(operation: Callable[[complex, complex], Any]) -> Callable[[P, complex], P]:
    def method(self: P, other: complex) -> P:
        result = operation(self, other)
        return result if result is NotImplemented else type(self)(result)

    return method


class _Pair(complex):
    """Pairs are added and subtracted, and multiplied or divided by a number."""

    __slots__ = ()
    __add__, __radd__ = _keeping_names(complex.__add__), _keeping_names(complex.__radd__)
    __sub__, __rsub__ = _keeping_names(complex.__sub__), _keeping_names(complex.__rsub__)
    __mul__, __rmul__ = _keeping_names(complex.__mul__), _keeping_names(complex.__rmul__)
    __truediv__ = _keeping_names(complex.__truediv__)

    @property
    def length(self) -> float:
        return abs(self)

    def rotated(self: P, angle: float) -> P:
        """Turned anticlockwise about the vertical. That is also how a frame that has turned by -`angle` sees it."""
        return type(self)(rect(1.0, angle).__mul__(self))


class Vector2(_Pair):
    """`Vector2(x, y)` is a point or a vector on the floor."""

    __slots__ = ()
    if TYPE_CHECKING:
        x: float
        y: float
    else:
        x, y = complex.real, complex.imag

    @classmethod
    def unit(cls, angle: float) -> Vector2:
        return cls(rect(1.0, angle))

    @property
    def angle(self) -> float:
        """From the x axis."""
        return phase(self)

    def in_frame(self, x_axis: Vector2) -> Vector2:
        """Its parts along this unit vector, and to the left of it."""
        return self / x_axis

    def multiple_of(self, other: Vector2) -> float:
        """The multiple of `other` that is nearest to this vector."""
        return (self / other).x

    def from_frame(self, x_axis: Vector2) -> Vector2:
        """The inverse of `in_frame`."""
        return self * x_axis


class Tilt(_Pair):
    """`Tilt(roll, pitch)`, in rad. It is small enough to be added and turned like a vector."""

    __slots__ = ()
    if TYPE_CHECKING:
        roll: float
        pitch: float
    else:
        roll, pitch = complex.real, complex.imag


ORIGIN, LEVEL = Vector2(0.0, 0.0), Tilt(0.0, 0.0)
