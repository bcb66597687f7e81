"""Chapter 5's adaptation for joints that take positions: a bounded correction of the swing leg's targets.

A servo's error is the torque that it lacks over its gain. So the regressor is that of one joint, velocity, acceleration
and a constant load, and what is learned is in rad instead of N·m.
"""

from __future__ import annotations

from collections import deque

from nao_gait.model.joints import HIP_PITCH, HIP_ROLL, KNEE, SIDES
from nao_gait.numerics import Floats, clamp
from nao_gait.parameters.control import Swing

_JOINTS = tuple((side, joint[side]) for side in SIDES for joint in (HIP_ROLL, HIP_PITCH, KNEE))
_TYPICAL_SPEED, _TYPICAL_ACCELERATION = 2.0, 100.0  # rad/s and rad/s²
_LEAK = 0.02  # of the learning, so that nothing winds up
_IN_THE_AIR = 3.0  # N


class SwingTracking:
    def __init__(self) -> None:
        self._weights = [[0.0, 0.0, 0.0] for _ in _JOINTS]
        self._history: deque[tuple[Floats, list[Floats]]] = deque(maxlen=16)  # targets and regressors

    def correct(
        self,
        dt: float,
        targets: list[float],
        measured: Floats,
        planned_loads: Floats,
        loads: Floats,
        p: Swing,
        delay: float = 0.048,
    ) -> None:
        """Changes `targets`. The legs are to follow them after the dead time, which nothing can undo."""
        now, history = tuple(targets), self._history
        before, earlier = (history[-1][0], history[-2][0]) if len(history) > 1 else (now, now)
        regressors: list[Floats] = []
        history.append((now, regressors))
        due, acted = history[max(-1 - max(round(delay / dt) - 1, 0), -len(history))]
        for index, ((side, joint), weights) in enumerate(zip(_JOINTS, self._weights)):
            share, speed = 1.0 - planned_loads[side], (now[joint] - before[joint]) / dt
            acceleration = (now[joint] - 2.0 * before[joint] + earlier[joint]) / dt**2
            regressor = (share * speed / _TYPICAL_SPEED, share * acceleration / _TYPICAL_ACCELERATION, share)
            regressors.append(regressor)
            if loads[side] < _IN_THE_AIR < loads[1 - side]:
                gain = p.adaptation * dt / (1.0 + sum(value * value for value in acted[index]))
                for k, value in enumerate(acted[index]):
                    weights[k] -= gain * (value * (measured[joint] - due[joint]) + _LEAK * weights[k])
                    weights[k] = clamp(weights[k], -p.max_offset, p.max_offset)
            targets[joint] += clamp(sum(w * value for w, value in zip(weights, regressor)), -p.max_offset, p.max_offset)
