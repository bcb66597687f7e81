"""Force cells that calibrate themselves.

Real cells read 35 to 110 % of the truth, each differently. But whatever the robot does, the true forces
add up to its mass times its vertical acceleration. A Kalman filter fits the eight gains to that: standing
reveals their mean, stepping each foot's, and the wandering centre of pressure each cell's.
"""

from __future__ import annotations

from operator import mul, sub

import numpy as np

from nao_gait.model.dimensions import FSR_POSITIONS
from nao_gait.model.joints import SIDES
from nao_gait.model.links import MASS, WEIGHT
from nao_gait.numerics import Floats, lag_share
from nao_gait.parameters.estimation import Estimator
from nao_gait.signals import NO_FOOT

_GAIN_RANGE = (0.7, 4.0)
# Most of the doubt is common to all cells or to one foot, so the first evidence is shared out that way.
_FIRST_COVARIANCE = 0.5**2 + 0.3**2 * np.kron(np.eye(2), np.ones((4, 4))) + 0.25**2 * np.eye(8)
_FORGETTING = 2e-4  # share of the first doubt that returns in each block, as cells creep
_BLOCK = 0.12  # s of readings averaged for one update
_BLOCK_NOISE = 6.0  # N; mostly the impacts that the accelerometer's slow sampling misses
_CARRIED = 0.25 * WEIGHT  # N as read; with less, something else holds the robot up
_UNLOADED = 2.5  # N as read on a foot in the air
_ZERO_TIME = 0.5  # s
_ALOFT, _STEADY, _ALONE = 0.05, 0.8, 0.75 * WEIGHT  # s, the N as read that noise makes, and N on the other foot
_MIN_LOAD_FOR_CENTRE = 2.0  # N


def _resultant(forces: list[float], places: tuple[Floats, ...]) -> Floats:
    """The sum of four forces, and where it acts."""
    (a, b, c, d), ((ax, ay), (bx, by), (cx, cy), (dx, dy)) = forces, places
    if (load := a + b + c + d) <= _MIN_LOAD_FOR_CENTRE:
        return load, 0.0, 0.0
    return load, (a * ax + b * bx + c * cx + d * dx) / load, (a * ay + b * by + c * cy + d * dy) / load


class FootSensors:
    def __init__(self, first_gain: float = Estimator.first_fsr_gain) -> None:
        self.gains = [first_gain] * 8
        self.zeros = [0.0] * 8
        self._covariance = _FIRST_COVARIANCE.copy()
        self._block: list[Floats] = []
        self._aloft: list[Floats] = []
        self._block_time, self._raised = 0.0, NO_FOOT

    def measure(self, cells: Floats) -> tuple[Floats, Floats]:
        """Each foot's load in N, and its centre of pressure in its sole's frame. Unfiltered, for speed."""
        forces = [force if force > 0.0 else 0.0 for force in map(mul, map(sub, cells, self.zeros), self.gains)]
        left, left_x, left_y = _resultant(forces[:4], FSR_POSITIONS[0])
        right, right_x, right_y = _resultant(forces[4:], FSR_POSITIONS[1])
        return (left, right), (left_x, left_y, right_x, right_y)

    def learn(
        self, dt: float, cells: Floats, vertical_acceleration: float, stepping: bool = False, raised: int = NO_FOOT
    ) -> None:
        """Call only while the robot is upright. The acceleration includes gravity. `raised` is a foot."""
        self._find_offsets(dt, cells, raised if stepping else NO_FOOT)
        if max(self.zeros) > _UNLOADED:  # no cell is pulled, so one that reads less was only leaning on something
            self.zeros = [min(zero, cell + _STEADY) for zero, cell in zip(self.zeros, cells)]
        self._block.append((*cells, vertical_acceleration))
        self._block_time += dt
        if self._block_time >= _BLOCK:
            self._fit_zeros(lag_share(dt, _ZERO_TIME))
            self._fit_gains()
            self._block, self._block_time = [], 0.0

    def _find_offsets(self, dt: float, cells: Floats, raised: int) -> None:
        """A raised foot whose reading is steady while the other carries the robot is in the air, and has no load."""
        if raised != self._raised:
            self._raised, self._aloft = raised, []
        if raised not in SIDES:
            return
        self._aloft = frames = [*self._aloft, cells][-(count := max(round(_ALOFT / dt), 3)) :]
        foot = slice(4 * raised, 4 * raised + 4)
        loads = [sum(frame[foot]) for frame in frames]
        is_off = abs(loads[-1] - sum(self.zeros[foot])) > _UNLOADED
        if is_off and len(frames) == count and max(loads) - min(loads) < _STEADY:
            means = np.mean(frames, axis=0).tolist()
            if self.measure(means)[0][1 - raised] > _ALONE:
                self.zeros[foot] = means[foot]

    def _fit_zeros(self, share: float) -> None:
        left_zero, right_zero = sum(self.zeros[:4]), sum(self.zeros[4:])
        for cells in self._block:
            left, right = sum(cells[:4]) - left_zero, sum(cells[4:8]) - right_zero
            for first, own, other in ((0, left, right), (4, right, left)):
                for cell in range(first, first + 4) if own < _UNLOADED and other > _CARRIED else ():
                    self.zeros[cell] += share * (cells[cell] - self.zeros[cell])

    def _fit_gains(self) -> None:
        means = np.array(self._block).mean(axis=0)
        cells = means[:8] - self.zeros
        if cells.sum() < _CARRIED:
            return
        self._covariance += _FORGETTING * (_FIRST_COVARIANCE - self._covariance)
        spread = self._covariance @ cells
        total = spread @ cells + _BLOCK_NOISE**2
        error = MASS * means[8] - cells @ self.gains
        if error * error < 16.0 * total:  # beyond four sigma it is a glitch or a helping hand
            self.gains = np.clip(self.gains + spread * (error / total), *_GAIN_RANGE).tolist()
            self._covariance -= np.outer(spread, spread / total)
