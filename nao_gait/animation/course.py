"""Runs through a plan, a cycle at a time, and finds the way back to the stand from any point of it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nao_gait.animation.plan import Plan
from nao_gait.coordinates import SolePose, TorsoPose
from nao_gait.gait.stance import Stance
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import LEFT, LEGS, OUTWARD, RIGHT
from nao_gait.model.poses import STAND
from nao_gait.numerics import Floats, blend, smoothstep
from nao_gait.planar import Pose
from nao_gait.signals import Stride

_BRAKING = 0.35  # s
_LEG_SPEED, _ARM_SPEED, _SHORTEST = 0.8, 1.8, 0.5  # mean rad/s, and s, of each move on the way back
_ON_ONE_FOOT = 0.9  # share of the load
_OVER_A_FOOT = 0.021  # m by which the hips are outside a sole, when the weight is over its middle
_HOVER = 0.012  # m


class Moment(NamedTuple):
    stride: Stride
    joint_positions: Floats


def _moment(row: Floats) -> Moment:
    loads = row[17], 1.0 - row[17]
    return Moment(Stride(TorsoPose(*row[:5]), SolePose(*row[5:11]), SolePose(*row[11:17]), loads), row[18:])


def _row(torso: TorsoPose, soles: list[SolePose], left_load: float) -> Floats:
    legs = solve_world(*map(Transform.from_pose, (torso, *soles))).angles  # type: ignore[arg-type]
    return (*torso, *soles[LEFT], *soles[RIGHT], left_load, *STAND[: LEGS.start], *legs, *STAND[LEGS.stop :])


class Course:
    def __init__(self, plan: Plan, stance: Stance) -> None:
        self.seconds = 0.0  # of the plan
        self.done = False
        self._times, self._stance = plan.times, stance
        self._rows = np.column_stack((plan.torso, *plan.soles, plan.left_load, plan.joint_positions))
        self._row: Floats = tuple(self._rows[0].tolist())
        self._pace, self._is_ending = 1.0, False
        self._way_back: list[Floats] = []
        self._from, self._share = self._row, 0.0  # of the running move on that way

    def end(self) -> None:
        """It comes to a halt, puts a raised foot down, and straightens up."""
        self._is_ending = True

    def step(self, dt: float) -> Moment:
        if self._pace:
            self._follow(dt)
        elif self._way_back:
            self._go_back(dt)
        return _moment(self._row)

    def _follow(self, dt: float) -> None:
        self._pace = max(self._pace - self._is_ending * dt / _BRAKING, 0.0)
        self.seconds, times = self.seconds + self._pace * dt, self._times
        self.done = self.seconds >= times[-1]
        after = min(int(times.searchsorted(self.seconds, "right")), len(times) - 1)
        share = min((self.seconds - times[after - 1]) / (times[after] - times[after - 1]), 1.0)
        self._row = tuple((self._rows[after - 1] + share * (self._rows[after] - self._rows[after - 1])).tolist())
        if not self._pace:
            self._from, self._way_back = self._row, self._waypoints(_moment(self._row).stride)

    def _go_back(self, dt: float) -> None:
        start, end = _moment(self._from).joint_positions, _moment(self._way_back[0]).joint_positions
        legs, arms = (max(abs(a - b) for a, b in zip(start[part], end[part])) for part in (LEGS, slice(None)))
        aside = abs(self._from[1] - self._way_back[0][1])
        seconds = max(legs / _LEG_SPEED, arms / _ARM_SPEED, math.sqrt(aside / 0.06), _SHORTEST)
        self._share += dt / seconds
        self._row = blend(self._from, self._way_back[0], smoothstep(self._share))
        if self._share >= 1.0:
            self._from, self._share = self._way_back.pop(0), 0.0
            self.done = not self._way_back

    def _waypoints(self, stride: Stride) -> list[Floats]:
        soles, stance, waypoints = [stride.left_sole, stride.right_sole], self._stance, []
        support = LEFT if stride.planned_loads[LEFT] > 0.5 else RIGHT
        if stride.planned_loads[support] > _ON_ONE_FOOT and soles[1 - support].z > 0.001:
            sole, out = Pose(soles[support].x, soles[support].y, soles[support].yaw), OUTWARD[support]
            x, y, yaw = sole.times(Pose(0.0, -out * stance.width))
            hips = sole.times(Pose(stance.torso().x, out * _OVER_A_FOOT))
            for height in (_HOVER, 0.0):
                soles[1 - support] = SolePose(x, y, height, 0.0, 0.0, yaw)
                waypoints.append(_row(stance.torso()._replace(x=hips.x, y=hips.y), soles, float(support == LEFT)))
        soles = [sole._replace(z=0.0, roll=0.0, pitch=0.0) for sole in soles]
        x, y, _, _, _, yaw = blend(soles[LEFT], soles[RIGHT], 0.5)
        hips = Pose(x, y, yaw).times(Pose(stance.torso().x))
        return [*waypoints, _row(stance.torso()._replace(x=hips.x, y=hips.y), soles, 0.5)]
