"""What every format is read into: timelines of keys, and the curve through them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nao_gait.errors import FileError
from nao_gait.signals import Array

_ALONG = np.linspace(0.0, 1.0, 17)[1:]
_BERNSTEIN = np.array([math.comb(3, k) * _ALONG**k * (1.0 - _ALONG) ** (3 - k) for k in range(4)]).T

Handle = tuple[float, float]  # s and rad, from its key


class Way(Enum):
    """From a key to the next."""

    CURVED = auto()
    STRAIGHT = auto()
    HELD = auto()


class Key(NamedTuple):
    line: int  # in its file
    time: float  # s
    angle: float  # rad; a hand runs from 0 to 1
    way: Way = Way.CURVED
    before: Handle | None = None  # without a handle, the curve is smooth and does not overshoot
    after: Handle | None = None


class Timeline(NamedTuple):
    keys: dict[str, list[Key]]  # by the file's names for the joints
    start: float = 0.0  # s

    @property
    def end(self) -> float:
        return self.start + max((key.time for keys in self.keys.values() for key in keys), default=0.0)


def number(value: object, line: int, what: str) -> float:
    """From a file's text or literal. Raises FileError."""
    try:
        if not isinstance(value, bool) and math.isfinite(result := float(value)):  # type: ignore[arg-type]
            return result
    except (TypeError, ValueError, OverflowError):
        pass
    shown = "missing" if value is None else f"{value!r:.40}, which is no number"
    raise FileError(f"line {line}: {what} is {shown}")


def polyline(keys: Sequence[Key]) -> tuple[Array, Array]:
    """Times and angles that follow the curve closely. The keys' times rise."""
    slopes = [(b.angle - a.angle) / (b.time - a.time) for a, b in pairwise(keys)]
    smooth = [0.0, *(2.0 * a * b / (a + b) if a * b > 0.0 else 0.0 for a, b in pairwise(slopes)), 0.0]
    points = [(keys[0].time, keys[0].angle)]
    for (a, b), (leaving, arriving) in zip(pairwise(keys), pairwise(smooth)):
        span = b.time - a.time
        if a.way is Way.CURVED:
            (out_time, out), (in_time, into) = (
                a.after or (span / 3.0, leaving * span / 3.0),
                b.before or (-span / 3.0, -arriving * span / 3.0),
            )
            times = a.time, a.time + min(abs(out_time), span), b.time - min(abs(in_time), span), b.time
            angles = a.angle, a.angle + out, b.angle + into, b.angle
            points += zip((_BERNSTEIN @ times).tolist(), (_BERNSTEIN @ angles).tolist())
        else:
            points += [(b.time, a.angle)] * (a.way is Way.HELD) + [(b.time, b.angle)]
    all_times, all_angles = np.array(points).T
    return all_times, all_angles
