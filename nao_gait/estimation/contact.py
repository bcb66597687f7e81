"""What the sole that carries the robot tells of the torso."""

from __future__ import annotations

from typing import NamedTuple

from nao_gait.kinematics.spatial import Transform, Vector
from nao_gait.model.dimensions import FSR_POSITIONS
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.numerics import Floats, blend
from nao_gait.signals import BOTH_FEET, NO_FOOT

_PLANTED = 10.0  # N
_SHARED = 0.25  # of the load on the lighter foot, from which a standing robot is on both
_NARROW, _RAISED = 0.14, 0.004  # m
_TOE, _HEEL = FSR_POSITIONS[LEFT][0][0], FSR_POSITIONS[LEFT][2][0]


class Contact(NamedTuple):
    """Vectors are in the torso's frame."""

    side: int  # LEFT, RIGHT or BOTH_FEET
    normal: Vector
    ahead: Vector
    point: Vector  # where it presses
    point_before: Vector  # where that spot of the sole was a frame ago; empty if it did not press then
    on_toes: float  # share of its load, so 0 or 1 on an edge
    on_the_left: float
    rates: Vector  # of the torso against it
    is_narrow: bool  # whether the feet are side by side; in a side step a sole rocks, wherever it is pressed


def raised_foot(soles_to_torso: list[Transform]) -> int:
    """The one that the legs hold above the other's plane, or NO_FOOT."""
    ((lx, ly, lz), left), ((rx, ry, rz), right) = soles_to_torso
    x, y, z = lx - rx, ly - ry, lz - rz
    over_right, over_left = x * right[2] + y * right[5] + z * right[8], -x * left[2] - y * left[5] - z * left[8]
    return NO_FOOT if max(over_right, over_left) < _RAISED else LEFT if over_right > over_left else RIGHT


class Contacts:
    def __init__(self) -> None:
        self._soles: list[Transform] = []
        self._loads: Floats = (0.0, 0.0)

    def update(
        self, dt: float, soles_to_torso: list[Transform], loads: Floats, centres: Floats, stepping: bool
    ) -> Contact | None:
        were, self._soles = self._soles or soles_to_torso, soles_to_torso
        loads_before, self._loads = self._loads, loads
        side = LEFT if loads[LEFT] > loads[RIGHT] else RIGHT
        if loads[side] < _PLANTED:
            return None
        sole, was, (x, y), cells = (
            soles_to_torso[side],
            were[side],
            centres[2 * side : 2 * side + 2],
            FSR_POSITIONS[side],
        )
        on_toes = (x - _HEEL) / (_TOE - _HEEL)
        right_edge = cells[3][1] + on_toes * (cells[1][1] - cells[3][1])
        left_edge = cells[2][1] + on_toes * (cells[0][1] - cells[2][1])
        (a, b, c, d, e, f, g, h, i), (j, k, m, n, o, p, q, r, s) = sole.rotation, was.rotation
        half = 0.5 / dt  # the turn from the old rotation to the new is small, so its skew part is the angle
        contact = Contact(
            side,
            (c, f, i),
            (a, d, g),
            sole.apply((x, y, 0.0)),
            was.apply((x, y, 0.0)) if loads_before[side] >= _PLANTED else (),
            on_toes,
            (y - right_edge) / (left_edge - right_edge),
            (
                half * (d * q + e * r + f * s - g * n - h * o - i * p),
                half * (g * j + h * k + i * m - a * q - b * r - c * s),
                half * (a * n + b * o + c * p - d * j - e * k - f * m),
            ),
            soles_to_torso[LEFT].position[1] - soles_to_torso[RIGHT].position[1] < _NARROW,
        )
        if stepping or loads[1 - side] < _SHARED * sum(loads):
            return contact
        normal = blend(contact.normal, soles_to_torso[1 - side].rotation[2::3], 0.5)
        return contact._replace(side=BOTH_FEET, normal=normal, on_the_left=0.5)
