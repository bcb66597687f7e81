"""Keeps a fast walk's legs going when its commands stop, as legs that freeze would trip the robot."""

from __future__ import annotations

import math
from collections import deque
from operator import add, sub
from statistics import fmean

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.model.joints import LEGS
from nao_gait.numerics import Floats, blend

_STRIDES = (0.3, 1.25)  # s that two steps can take, at any gait's shortest and longest step time
_COMPARED = 4  # poses
_KEPT = 112  # poses; the longest stride at LoLA's cycle, and those that are compared
_ALIKE = 0.35  # of the mean difference between two moments of the walk, below which they are the same in its stride
_JOINING = 0.06  # s in which the legs go over from the latest pose to the repeated steps
_FAST = 0.15  # m/s; a slower walk's soles stop it by themselves


class Coasting:
    """Notes the commands of a walk, and repeats its last two steps."""

    def __init__(self) -> None:
        self.speed = 0.0  # m/s forward or backward, of the steps that are being repeated
        self._poses: deque[Floats] = deque(maxlen=_KEPT)
        self._stride: deque[Floats] | None = None

    @property
    def mean_pose(self) -> Floats:
        return tuple(map(fmean, zip(*self._stride or self._poses)))

    def note(self, pose: Floats) -> None:
        self._poses.append(pose)
        self._stride, self.speed = None, 0.0

    def next_pose(self, cycle: float) -> Floats | None:
        """None unless the walk was fast."""
        if self._stride is None:
            stride = _last_stride(list(self._poses), cycle)
            speed = _speed(stride, cycle)
            self._stride, self.speed = (deque(stride), speed) if speed > _FAST else (deque(), 0.0)
        if not self._stride:
            return None
        self._stride.rotate(-1)
        pose = list(self._poses[-1])
        pose[LEGS] = self._stride[-1][LEGS]
        return tuple(pose)


def _last_stride(poses: list[Floats], cycle: float) -> list[Floats]:
    """From just after the last pose that was like the latest, and joined so that it leads on from the latest."""

    def difference(lag: int) -> float:
        return sum(math.dist(poses[-k][LEGS], poses[-k - lag][LEGS]) for k in range(1, _COMPARED + 1))

    shortest, longest = (round(time / cycle) for time in _STRIDES)
    differences = {lag: difference(lag) for lag in range(shortest, min(longest, len(poses) - _COMPARED) + 1)}
    if not differences:
        return []
    alike = max(_ALIKE * fmean(differences.values()), min(differences.values()))
    first = next(lag for lag, value in differences.items() if value <= alike)  # later ones are several strides back
    lag = min((lag for lag in differences if first <= lag < 1.5 * first), key=differences.__getitem__)
    gap = list(map(sub, poses[-1], poses[-1 - lag]))
    return [
        blend(tuple(map(add, pose, gap)), pose, share) if (share := index * cycle / _JOINING) < 1.0 else pose
        for index, pose in enumerate(poses[-lag:], 1)
    ]


def _speed(stride: list[Floats], cycle: float) -> float:
    """Each foot leads by a step's length once."""
    leads = [left.position[0] - right.position[0] for left, right in map(soles_to_torso_of, stride)]
    return (max(leads) - min(leads)) / (cycle * len(stride)) if stride else 0.0
