"""A learnt policy as the last stage. It sees and acts alike in the Gymnasium environment and on a robot."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nao_gait.model.joints import LEGS, LOWER, UPPER
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import GRAVITY
from nao_gait.signals import Estimate, Mode, Readings, Status, Targets

Values = NDArray[np.float32]
Policy = Callable[[Values], Any]

ACTIONS = LEGS.stop - LEGS.start
OBSERVATIONS, LARGEST_OBSERVATION = 19 + 4 * ACTIONS, 10.0
LARGEST_OFFSET = 0.1  # rad
_LOWER, _UPPER = np.array(LOWER[LEGS]), np.array(UPPER[LEGS])
_ON_FEET = Mode.STANDING, Mode.WALKING, Mode.STOPPING  # waking, resting and falling stay ours


class PolicyStage:
    """An action holds from the cycle after its observation. Each of its numbers is cut to -1 and 1."""

    def __init__(self, policy: Policy | None = None, raw: bool = False) -> None:
        """A `raw` action spans each leg joint's range, and another offsets the walk. Without a `policy`, call `act`."""
        self.observation: Values = np.zeros(OBSERVATIONS, np.float32)
        self._policy, self._raw = policy, raw
        self._action: NDArray[np.float64] | None = None
        self._joints: NDArray[np.float64] | None = None

    def act(self, action: Any) -> None:
        """Raises ValueError."""
        numbers = np.asarray(action, dtype=float)
        if numbers.shape != (ACTIONS,) or not np.isfinite(numbers).all():
            raise ValueError(f"an action needs {ACTIONS} finite numbers, one for each leg motor")
        self._action = numbers.clip(-1.0, 1.0)

    def step(self, readings: Readings, estimate: Estimate, walk: Targets, status: Status) -> Targets:
        positions, action, joints = list(walk.positions), self._action, np.array(readings.joint_positions[LEGS])
        speeds, self._joints = (joints - (joints if self._joints is None else self._joints)) / readings.dt, joints
        seen = (
            readings.gyro, np.divide(readings.acceleration, GRAVITY), np.divide(readings.foot_forces, WEIGHT),
            estimate.tilt, status.requested if any(status.requested) else status.applied,
            joints, speeds, positions[LEGS], np.zeros(ACTIONS) if action is None else action,
        )  # fmt: skip
        self.observation = np.concatenate(seen).clip(-LARGEST_OBSERVATION, LARGEST_OBSERVATION).astype(np.float32)
        if status.mode not in _ON_FEET:
            self._action = None
            return walk
        if action is not None and self._raw:
            positions[LEGS] = (_LOWER + (action + 1.0) / 2.0 * (_UPPER - _LOWER)).tolist()
        elif action is not None:
            positions[LEGS] = (positions[LEGS] + LARGEST_OFFSET * action).tolist()
        if self._policy:
            self.act(self._policy(self.observation))
        return walk._replace(positions=tuple(positions))
