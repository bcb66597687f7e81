"""A recording as columns of numbers, and what follows from them."""

from __future__ import annotations

import json
import math
from array import array
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nao_gait.estimation.body_in_odom import BodyInOdom
from nao_gait.model.joints import LEFT, LEGS, RIGHT
from nao_gait.planar import Pose
from nao_gait.recording.entry import CYCLE, EVENT
from nao_gait.recording.reader import TRUTH, Recording, seconds, signal_of
from nao_gait.signals import Array, Estimate, Readings
from nao_gait.vectors import Vector2

_WIDTHS = {"time": 1, "tilt": 2, "loads": 2, "latency": 1, "odometry": 3, "commanded": 11, "measured": 11}
_WIDTHS |= {"temperature": 1, "battery": 1}
_BALANCE_EVERY = 4  # cycles
_LONGEST_STEP = 1.5  # s; more is a pause
_LONGEST_DELAY = 16  # cycles
_STRIDE = 0.4  # s, where there are no steps to tell
_NEAR = 2.0  # s; a true pose further from the latest frame is on another clock
_MOVING = 0.01  # rad rms


@dataclass
class History:
    """Time counts from the first frame, and runs on where the recording's clock is set back."""

    columns: dict[str, Array] = field(default_factory=dict)
    landings: list[tuple[float, int, Pose]] = field(default_factory=list)
    balance: Array = field(
        default_factory=lambda: np.zeros((0, 5))
    )  # time; x and y of the centres of mass and pressure
    changes: list[tuple[float, str, str]] = field(default_factory=list)  # time, mode, reason
    parameters: dict[str, Any] = field(default_factory=dict)  # the last in force
    warnings: list[tuple[float, str]] = field(default_factory=list)  # each with the time at which it came up
    start: list[Pose] = field(default_factory=list)  # the soles in the first frame
    requests: Array = field(default_factory=lambda: np.zeros((0, 7)))  # time; x, y and yaw as requested, and as applied
    truth: Array = field(default_factory=lambda: np.zeros((0, 4)))  # time; the torso's x, y and heading

    @property
    def time(self) -> Array:
        return self.columns["time"][:, 0]

    @property
    def steps(self) -> list[tuple[float, int, Pose]]:
        """The landings, without the shift onto one foot with which each walk begins."""
        return [b for a, b in zip(self.landings, self.landings[1:]) if b[0] - a[0] < _LONGEST_STEP]

    @property
    def falls(self) -> list[float]:
        """When the supervisor gave the robot up."""
        modes = [mode for _, mode, _ in self.changes]
        return [time for (time, mode, _), was in zip(self.changes, ["", *modes]) if mode == "falling" != was]

    @property
    def upright(self) -> NDArray[np.bool_]:
        """For each frame, whether it is outside the time from a fall to the next stand."""
        upright = np.ones(len(self.time), bool)
        for fall in self.falls:
            end = next((time for time, mode, _ in self.changes if time > fall and mode == "standing"), np.inf)
            upright &= (self.time <= fall) | (self.time >= end)
        return upright

    def velocities(self) -> dict[str, Array]:
        """x, y and yaw in each frame: `requested`, `applied`, `odometry` and `true`, as far as they were recorded."""
        found = {}
        if len(self.requests):
            held = self.requests[(np.searchsorted(self.requests[:, 0], self.time, "right") - 1).clip(0)]
            held[self.time < self.requests[0, 0]] = np.nan
            found = {"requested": held[:, 1:4], "applied": held[:, 4:]}
        steps = np.concatenate([self.step_times(side)[:, 1] for side in (LEFT, RIGHT)])
        stride = 2.0 * float(np.median(steps)) if len(steps) else _STRIDE
        found["odometry"] = _velocity(np.column_stack([self.time, self.columns["odometry"]]), self.time, stride)
        if len(self.truth):
            found["true"] = _velocity(self.truth, self.time, stride)
        for kind in found.keys() & {"odometry", "true"}:
            found[kind][~self.upright] = np.nan  # a robot that lies has no heading
        return found

    def step_times(self, side: int) -> Array:
        """When each step onto this foot ended, and how long it took."""
        rows = [(b[0], b[0] - a[0]) for a, b in zip(self.landings, self.landings[1:]) if b[1] == side]
        return np.array([row for row in rows if row[1] < _LONGEST_STEP]).reshape(-1, 2)

    def joint_delays(self) -> Array:
        """s from a command leaving to each leg joint following it, by the best fit of their speeds. NaN if still."""
        if len(self.time) <= 3 * _LONGEST_DELAY:
            return np.full(11, np.nan)
        commanded, measured = (np.diff(self.columns[name], axis=0) for name in ("commanded", "measured"))
        count = len(commanded) - _LONGEST_DELAY
        fits = np.array(
            [np.einsum("ij,ij->j", commanded[:count], measured[lag : lag + count]) for lag in range(_LONGEST_DELAY)]
        )
        best = fits.argmax(axis=0).clip(1, _LONGEST_DELAY - 2)
        before, at, after = (fits[best + shift, np.arange(11)] for shift in (-1, 0, 1))
        lags = best + ((after - before) / np.maximum(2.0 * (2.0 * at - before - after), 1e-12)).clip(-1.0, 1.0)
        # A frame carries the command of the cycle before.
        delays = (lags + 1.0) * np.median(np.diff(self.time))
        return np.where(self.columns["commanded"].std(axis=0) > _MOVING, delays, np.nan)


def _velocity(poses: Array, times: Array, span: float) -> Array:
    """From rows of time, x, y and heading: the mean over the `span` before each time, in the heading frame."""
    time, x, y, heading = poses.T
    heading = np.unwrap(heading)
    moves = np.diff(x + 1j * y) * np.exp(-0.5j * (heading[1:] + heading[:-1]))
    way = np.concatenate([[0.0], moves.cumsum()])
    before, after = np.maximum(times - span, time[0]), times
    spans = np.where((time[0] <= times) & (times <= time[-1]) & (after > before), after - before, np.nan)
    parts = [np.interp(after, time, part) - np.interp(before, time, part) for part in (way.real, way.imag, heading)]
    return np.asarray(np.column_stack(parts) / spans[:, None])


def _place(pose: Any) -> tuple[float, float, float]:
    q = pose.orientation
    return pose.position.x, pose.position.y, math.atan2(2.0 * (q.w * q.z + q.x * q.y), 1.0 - 2.0 * (q.y**2 + q.z**2))


def read_history(recording: Recording) -> History:
    history, numbers, balance = History(), array("d"), array("d")
    time, stamp, support, cycles = 0.0, None, -1, 0
    requests, truth = array("d"), array("d")
    warned: list[str] = []
    for kind, message in recording.messages(truth=True):
        if kind == CYCLE:
            now = seconds(message)
            if now == stamp:  # a simulator repeats its first frame
                continue
            time, stamp = 0.0 if stamp is None else time + (now - stamp if now > stamp else message.dt), now
            numbers.extend((time, *message.tilt, *message.foot_loads, message.latency, *message.odometry[[0, 1, 3]]))
            numbers.frombytes(message.applied_positions[LEGS].tobytes() + message.joint_positions[LEGS].tobytes())
            numbers.extend((message.temperature, message.battery))
            landed = message.support != support and message.support in (LEFT, RIGHT)
            support, cycles = message.support, cycles + 1
            if landed or cycles % _BALANCE_EVERY == 1:
                body = BodyInOdom(signal_of(Readings, message), signal_of(Estimate, message))
                pressure = Vector2(np.nan, np.nan) if (point := body.centre_of_pressure) is None else point
                balance.extend((time, *body.centre_of_mass[:2], pressure.x, pressure.y))
                history.start = history.start or body.soles
                if landed:
                    history.landings.append((time, support, body.soles[support]))
        elif kind == EVENT:
            history.parameters |= json.loads(message.arguments) if message.kind == "parameters" else {}
            if message.kind == "warnings":
                before, warned = warned, list(map(str, json.loads(message.arguments)))
                history.warnings += [(time, warning) for warning in warned if warning not in before]
        elif kind == TRUTH:
            ahead = math.inf if stamp is None else seconds(message) - stamp
            if abs(ahead) < _NEAR and (not truth or time + ahead > truth[-4]):
                truth.extend((time + ahead, *_place(message.pose)))
        else:
            requests.append(time)
            for twist in (message.requested, message.applied):
                requests.extend((twist.linear.x, twist.linear.y, twist.angular.z))
            if not history.changes or history.changes[-1][1:] != (message.mode, message.reason):
                history.changes.append((time, message.mode, message.reason))
    table = np.frombuffer(numbers).reshape(-1, sum(_WIDTHS.values()))
    history.columns = dict(zip(_WIDTHS, np.split(table, np.cumsum(list(_WIDTHS.values()))[:-1], axis=1)))
    history.balance = np.frombuffer(balance).reshape(-1, 5)
    history.requests, history.truth = np.frombuffer(requests).reshape(-1, 7), np.frombuffer(truth).reshape(-1, 4)
    return history
