"""A run's sensors and commands as arrays, and which frames a fit may use."""

from __future__ import annotations

from array import array
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import binary_dilation, uniform_filter1d

from nao_gait.errors import FileError
from nao_gait.model.joints import JOINT_COUNT, KNEE, LEGS
from nao_gait.signals import Array, Readings

Mask = NDArray[np.bool_]

_WIDTHS = (1, 1, 1, 1, 1, 3, 3, 8, JOINT_COUNT, JOINT_COUNT)
_GAP = 1.6  # cycles between two frames
_SHORTEST_CYCLE, _LONGEST_CYCLE = 0.004, 0.03  # s
_DOWN = 0.6  # rad between gravity and the torso
_CROUCHED = 1.6  # rad at a knee
_STEPPING = 1.0  # rad/s, over all leg joints
_AFTER_A_GAP, _AROUND_A_FALL = 0.15, 2.0  # s that are left out too


@dataclass(frozen=True)
class Log:
    """Each array has a row for each frame. The sensors are raw: a calibration that was in force is undone."""

    time: Array  # s
    gyro: Array
    acceleration: Array
    cells: Array
    joints: Array
    commands: Array  # what was sent in answer to the frame
    usable: Mask
    left_out: dict[str, float] = field(default_factory=dict)  # s, by cause
    joint_offsets: Array = field(default_factory=lambda: np.zeros(JOINT_COUNT))  # these stay taken off

    @property
    def cycle(self) -> float:
        return float(np.median(np.diff(self.time)))


class LogWriter:
    def __init__(self) -> None:
        self._numbers = array("d")

    def add(self, time: float, readings: Readings, latency: float) -> None:
        """`latency` is the time from the frame before to its command, on a robot that does not wait for it."""
        if self._numbers and time == self._numbers[-sum(_WIDTHS)]:  # a simulator repeats its first frame
            return
        r = readings
        self._numbers.extend((time, r.dt, latency, r.stiff, bool(r.fault or r.takeover) or not r.feet_felt))
        self._numbers.extend((*r.gyro, *r.acceleration, *r.foot_forces, *r.joint_positions, *r.applied_positions))

    def log(self) -> Log:
        table = np.array(self._numbers).reshape(-1, sum(_WIDTHS))
        faulty = ~np.isfinite(table).all(axis=1)
        columns = np.split(np.nan_to_num(table, posinf=0.0, neginf=0.0), np.cumsum(_WIDTHS)[:-1], axis=1)
        stamp, dt, latency, stiff, fault = (column[:, 0] for column in columns[:5])
        gyro, acceleration, cells, joints, applied = columns[5:]
        if len(stamp) < 3 or (cycle := float(np.median(steps := np.diff(stamp)))) <= 0.0:
            raise FileError("it has too few frames")
        if not _SHORTEST_CYCLE < cycle < _GAP * min(np.median(dt), _LONGEST_CYCLE):
            raise FileError(f"its frames are {cycle * 1e3:.3g} ms apart, but a fit needs every cycle of the robot")
        steps = np.concatenate([[cycle], steps])
        up = uniform_filter1d(acceleration, round(0.4 / cycle) + 1, axis=0)
        # A robot node that has no answer in time repeats its last command.
        moves = np.linalg.norm(np.diff(applied[:, LEGS], axis=0, prepend=applied[:1, LEGS]), axis=1) / cycle
        repeated = (moves == 0.0) & (np.append(0.0, moves[:-1]) > _STEPPING)
        causes = {
            "the robot was limp or crouched": (stiff == 0.0) | (joints[:, KNEE].max(axis=1) > _CROUCHED),
            "the robot fell": _widened(up[:, 2] < np.cos(_DOWN) * np.linalg.norm(up, axis=1), _AROUND_A_FALL / cycle),
            "the robot had a fault": _widened(faulty | (fault != 0.0), _AROUND_A_FALL / cycle),
            "frames are missing": _widened((steps <= 0.0) | (steps > _GAP * cycle), _AFTER_A_GAP / cycle),
            "commands were late": _widened(repeated | (latency > cycle), _AFTER_A_GAP / cycle),
        }
        usable, left_out = np.ones(len(stamp), bool), Counter[str]()
        for cause, frames in causes.items():
            left_out[cause], usable = int((frames & usable).sum()), usable & ~frames
        time = np.cumsum(np.where(steps > 0.0, steps, cycle)) - cycle
        commands = np.vstack([applied[1:], applied[-1:]])  # a frame carries the answer to the one before
        lost = {cause: frames * cycle for cause, frames in left_out.items() if frames}
        return Log(time, gyro, acceleration, cells, joints, commands, usable, lost)


def _widened(frames: Mask, count: float) -> Mask:
    return np.asarray(binary_dilation(frames, iterations=max(round(count), 1)))


def stretches(frames: Mask, least: int = 1) -> list[slice]:
    """Each run of at least so many true values."""
    edges = np.flatnonzero(np.diff(frames, prepend=False, append=False)).reshape(-1, 2).tolist()
    return [slice(start, end) for start, end in edges if end - start >= least]
