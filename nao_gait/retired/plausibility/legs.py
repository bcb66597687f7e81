"""The torso's tilt and rates as the legs tell them, if the foot that carries is flat on the floor."""

from __future__ import annotations

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import Rotation, Vector, compose, transpose
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats

_PLANTED = 0.12 * WEIGHT  # N as read
_EDGE = 0.05  # a sole with less than this share of its load on one end, or on one side, may be tipping
_LIFTED = 0.004  # m above the other sole
_STEP_SHARE, _LONGEST_STEP = 0.4, 0.6  # of each step in the mean, and s


class LegMotion:
    def __init__(self) -> None:
        self.floor_normal: Vector = (0.0, 0.0, 1.0)  # in the torso's frame
        self.rates: Vector = (0.0, 0.0, 0.0)  # of the torso against that sole
        self.planted = self.flat = self.both_flat = False
        self.on_a_side_edge = False
        self.reliable = True  # false while an encoder is in doubt, and the legs have no vote
        self.leftness = 0.0  # 1 with all load on the left foot, -1 on the right
        self.step_time = 0.0  # s from one foot's lift to the other's, lately
        self._lifted, self._since_lift = LEFT, 0.0
        self._soles: list[Rotation] = []

    def update(self, dt: float, joint_positions: Floats, cells: Floats) -> None:
        soles = soles_to_torso_of(joint_positions)
        before, self._soles = self._soles, [sole.rotation for sole in soles]
        loads, toes = (sum(cells[:4]), sum(cells[4:])), (cells[0] + cells[1], cells[4] + cells[5])
        side = LEFT if loads[LEFT] > loads[RIGHT] else RIGHT
        self.floor_normal = self._soles[side][2::3]
        turn = compose(self._soles[side], transpose((before or self._soles)[side]))
        self.rates = (turn[5] - turn[7]) / (2 * dt), (turn[6] - turn[2]) / (2 * dt), (turn[1] - turn[3]) / (2 * dt)
        total = loads[LEFT] + loads[RIGHT]
        self.planted = loads[side] > _PLANTED
        flat = [_EDGE * load < toe < (1.0 - _EDGE) * load for toe, load in zip(toes, loads)]
        self.flat = self.planted and flat[side]
        self.both_flat = self.flat and flat[1 - side] and loads[1 - side] > 0.12 * total
        left_cells = cells[4 * side] + cells[4 * side + 2]
        self.on_a_side_edge = not _EDGE * loads[side] < left_cells < (1.0 - _EDGE) * loads[side]
        self.leftness = (loads[LEFT] - loads[RIGHT]) / total if self.planted else 0.0
        self._since_lift += dt
        if soles[1 - self._lifted].position[2] - soles[self._lifted].position[2] > _LIFTED:
            self.step_time += _STEP_SHARE * (min(self._since_lift, _LONGEST_STEP) - self.step_time)
            self._lifted, self._since_lift = 1 - self._lifted, 0.0
