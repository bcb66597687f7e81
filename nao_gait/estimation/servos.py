"""One model of this robot's servos, which it learns while it stands and walks.

A joint follows its target after a dead time, with a lag, and no faster than its motor can. A servo pushes in proportion
to its error, so one figure, the softness, gives both that lag and how far the weight bends the knees.
"""

from __future__ import annotations

import math
from collections import deque

import numpy as np

from nao_gait.model.joints import (
    ANKLE_PITCH,
    HIP_PITCH,
    HIP_ROLL,
    JOINT_COUNT,
    JOINTS,
    KNEE,
    LEGS,
    SIDES,
)
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats, clamp, lag_share
from nao_gait.signals import Array, Readings, ServoState

# Of a typical robot, whose gain is 50 N·m/rad: rad of both knees together at full lever, and s.
_SAG, _LAG, _ROTOR_LAG = 0.056, 0.017, 0.004
_TOP_SPEEDS = 0.8 * np.array([joint.motor.free_speed for joint in JOINTS])
_SOFTNESSES, _DEAD_TIMES = (0.2, 5.0), (0.005, 0.14)  # the second in s
_LONGEST_TRIP = 0.03  # s; no walk begins over a slower link
_LEARNING_INTERVAL = 0.018  # s; learning from every frame would take a NAO's processor too long
_FIRST_MEMORY, _MEMORY = 1.5, 15.0  # s of walking for which the mean stands at the start, and at most
_AFTER_A_RISE = 0.8  # the gears' friction holds the knees back, so only this share of their give is sag
_GENTLE = 15.0  # (rad/s)² of all leg joints
_STAND_TIME, _BEARING_TIME = 0.3, 0.1  # s
_LEAST_LEVER = 0.25  # almost straight knees carry the robot without sagging
_CARRIED, _FREE = 0.6 * WEIGHT, 0.05 * WEIGHT  # N on both feet, and on one
_FIRST_EVIDENCE, _EVIDENCE_TIME = 0.3, 5.0  # rad²/s, and s

_PITCH_JOINTS = [[joints[side] for joints in (HIP_PITCH, KNEE, ANKLE_PITCH)] for side in SIDES]
_BRISKNESS_TIME, _BEST_TIME, _UNDER_WAY = 0.6, 3.0, 0.6  # s
_WORKING, _MOST_BRISK = 3.0 * 1.1**2, 1.2  # (rad/s)² of a leg's three joints; and against the model

_PLAY = 0.01  # rad of error that drive no joint
_RESPONSE_TIME, _LEAST_DRIVE = 1.0, 0.012  # s, and (rad/s)²
_FREE_TIME, _OFFSET_TIME = 0.03, 0.5  # s
_SHARES = [  # per s, for each row of the means; in a stand, and in a walk
    np.array([[walks / _BRISKNESS_TIME]] * 2 + [[1.0 / _RESPONSE_TIME]] * 3 + [[1.0 / _OFFSET_TIME]])
    for walks in (0, 1)
]
_LEG_JOINTS = [slice(HIP_ROLL[side], HIP_ROLL[side] + 5) for side in SIDES]


class Servos:
    def __init__(self, cycle: float, delay: float, softness: float = 0.0, briskness: float = 0.0) -> None:
        """It starts from this delay, and from what an earlier walk has found; 0 for what is not known."""
        self._cycle, self._softness = cycle, softness or 1.0
        self._dead_time = clamp(delay - _LAG * self._softness - _ROTOR_LAG, *_DEAD_TIMES)
        self.state = ServoState(delay, self._softness)
        self.round_trip = 0.0  # s of the delay that are the network's
        self._targets: deque[Array] = deque(maxlen=math.ceil((_DEAD_TIMES[1] + _LONGEST_TRIP) / cycle) + 2)
        self._expected = np.zeros(JOINT_COUNT)
        self._measured: Floats = ()
        self._memory, self._evidence = _MEMORY if softness else 0.0, _FIRST_EVIDENCE
        self._borne = self._carried = self._walked = self._unseen = 0.0
        self._free_for = [0.0, 0.0]
        # For each joint, the means of: its speed squared, the model's, its speed times its drive, the drive squared,
        # whether it idles, and its residual.
        self._means = np.zeros((6, JOINT_COUNT))
        self._best, self._strength, self._weakest = [briskness, briskness], 1.0, 0

    @property
    def briskness(self) -> float:
        """The slower leg's speed over the model's, at its best; 0 until it has walked."""
        return min(self._best)

    @property
    def responses(self) -> list[float]:
        """How fast each joint moves while its leg swings, over how fast its error should drive it."""
        return list(((self._means[2] + _LEAST_DRIVE) / (self._means[3] + _LEAST_DRIVE)).tolist())

    @property
    def idling(self) -> list[float]:
        """The share of the time, lately, in which each joint has moved less than half as fast as that."""
        return list(self._means[4].tolist())

    @property
    def offsets(self) -> list[float]:
        """The rad by which each joint has lately stayed off the model."""
        return list(self._means[5].tolist())

    def update(self, readings: Readings, loads: Floats) -> float:
        """Returns the seconds from which it has learnt; zero for a frame in which only the model moves on."""
        if (round_trip := min(readings.health.round_trip, _LONGEST_TRIP)) != self.round_trip:
            self._dead_time += round_trip - self.round_trip
            self.round_trip = round_trip
        now, before, self._measured = readings.activity, self._measured, readings.joint_positions
        targets, cycles = np.array(readings.applied_positions), round(readings.health.gap / self._cycle)
        if not now.driven or cycles >= len(self._targets):
            self._targets.extend([targets] * (self._targets.maxlen or 0))
            self._expected, self._walked, self._unseen = np.array(self._measured), 0.0, 0.0
            self._means[2:] = 0.0
            self.state = self.state._replace(borne=0.0, strength=1.0)
            return readings.dt
        lag = _ROTOR_LAG + _LAG * self._softness
        for _ in range(1 + cycles):  # in a gap, the last command has held
            due, step = self._advance(targets, lag)
        self._unseen += readings.dt
        for side in SIDES:
            is_free = now.stepping and loads[side] < _FREE < loads[1 - side]
            self._free_for[side] = self._free_for[side] + readings.dt if is_free else 0.0
        if self._unseen < _LEARNING_INTERVAL:
            return 0.0
        dt, self._unseen, measured, last = self._unseen, 0.0, np.array(self._measured), np.array(before)
        residuals = measured - self._expected
        if readings.health.encoder_failed:
            self._means[2:], self._walked = 0.0, 0.0
        else:
            self._learn_the_sag(dt, readings, residuals, loads)
            if not cycles:
                speeds, expected_speeds = (measured - last) / readings.dt, step / self._cycle
                drives, made = self._drives(due - last, lag), np.abs(speeds)
                latest = np.array((speeds, expected_speeds, made, drives, made < drives / 2.0, residuals))
                latest[:4] *= (speeds, expected_speeds, drives, drives)
                self._means += (latest - self._means) * (_SHARES[now.stepping] * dt)
                self._walked = self._walked + dt if now.stepping else 0.0
                if now.stepping:
                    self._learn_the_delay(dt, residuals[LEGS], expected_speeds[LEGS])
                    self._compare_briskness(dt)
        strength = self._strength if self._walked > _UNDER_WAY else 1.0
        self.state = ServoState(self._dead_time + lag, self._softness, strength, self._weakest, self._borne)
        return dt

    def _advance(self, targets: Array, lag: float) -> tuple[Array, Array]:
        """The targets that have reached the servos by now, and the model's move."""
        self._targets.append(targets)
        whole, part = divmod(max(self._dead_time / self._cycle - 1.0, 0.0), 1.0)
        due = self._targets[-1 - int(whole)]
        due = due + (self._targets[-2 - int(whole)] - due) * part
        reach = _TOP_SPEEDS * self._cycle
        step = np.minimum(np.maximum((due - self._expected) * lag_share(self._cycle, lag), -reach), reach)
        self._expected = self._expected + step
        return due, step

    def _learn_the_sag(self, dt: float, readings: Readings, residuals: Array, loads: Floats) -> None:
        """It also takes that sag out of the `residuals`."""
        joints, total = readings.joint_positions, loads[0] + loads[1]
        self._carried += lag_share(dt, _STAND_TIME) * (total - self._carried)
        shares = [load / total for load in loads] if total > _FREE else (0.5, 0.5)
        levers = [share * math.sin(joints[knee] / 2.0) for share, knee in zip(shares, KNEE)]
        give = float(residuals[KNEE[0]] + residuals[KNEE[1]]) / (_SAG * max(sum(levers), _LEAST_LEVER))
        self._borne += lag_share(dt, _BEARING_TIME) * (give / self._softness - self._borne)
        if self._carried > _CARRIED and sum(levers) > _LEAST_LEVER:
            if readings.activity.stepping:  # a stand gives only a first guess
                self._memory = clamp(self._memory + dt, _FIRST_MEMORY, _MEMORY)
            if readings.activity.stepping or not self._memory:
                work = sum(self._means[1, LEGS].tolist())  # motors near their top speed trail for another reason
                share = dt / (self._memory or _STAND_TIME) / (1.0 + (work / _GENTLE) ** 4)
                give *= 1.0 if self._memory else _AFTER_A_RISE
                self._softness = clamp(self._softness + share * (give - self._softness), *_SOFTNESSES)
        for knee, lever in zip(KNEE, levers):
            residuals[knee] -= _SAG * self._softness * lever

    def _learn_the_delay(self, dt: float, residuals: Array, speeds: Array) -> None:
        """A joint that is later than the model is behind it by its speed times that time."""
        self._evidence += dt * (float(speeds.dot(speeds)) - (self._evidence - _FIRST_EVIDENCE) / _EVIDENCE_TIME)
        self._dead_time = clamp(self._dead_time - float(residuals.dot(speeds)) * dt / self._evidence, *_DEAD_TIMES)

    def _drives(self, errors: Array, lag: float) -> Array:
        """The speed that its error should give each joint of a leg that swings freely; zero for the others."""
        drives, play = np.zeros(JOINT_COUNT), _PLAY * max(self._softness, 1.0)  # loose gears look soft too
        # An error that lasts only holds a load, such as the leg's own weight on a soft hip.
        errors = np.minimum(np.abs(errors), np.abs(errors + self._means[5]))
        for side, joints in enumerate(_LEG_JOINTS):
            if self._free_for[side] > _FREE_TIME and self._walked > _UNDER_WAY:  # by when the delay is known
                drives[joints] = ((errors[joints] - play) / (lag + self._cycle)).clip(0.0, _TOP_SPEEDS[joints])
        return drives

    def _compare_briskness(self, dt: float) -> None:
        """A weak motor saturates, so its joint moves less briskly than the model's. That holds at any delay."""
        made, asked = self._means[:2].tolist()
        self._strength = 1.0
        for side, joints in enumerate(_PITCH_JOINTS) if self._walked > _UNDER_WAY else ():
            hip, knee, ankle = joints
            if (work := asked[hip] + asked[knee] + asked[ankle]) > _WORKING:
                briskness = min(math.sqrt((made[hip] + made[knee] + made[ankle]) / work), _MOST_BRISK)
                best = self._best[side] or briskness
                self._best[side] = best = best + max(briskness - best, 0.0) * dt / _BEST_TIME
                if best and briskness / best < self._strength:
                    self._strength = briskness / best
                    self._weakest = min(joints, key=lambda joint: (made[joint] + 0.5) / (asked[joint] + 0.5))
