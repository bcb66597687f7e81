"""The plausibility stage: between the gate and everything that acts on the sensors."""

from __future__ import annotations

import math
from typing import NamedTuple

from nao_gait.model.joints import ARMS, LEFT, LEGS, RIGHT
from nao_gait.model.poses import STAND
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.retired.plausibility.cells import CellCheck
from nao_gait.retired.plausibility.encoders import EncoderCheck
from nao_gait.retired.plausibility.findings import Findings
from nao_gait.retired.plausibility.imu import ImuCheck
from nao_gait.retired.plausibility.legs import LegMotion
from nao_gait.retired.plausibility.situation import Situation
from nao_gait.sensing.gate import SensorGate

_SETTLING = 0.25  # s from stiffening until the joints are where they are told
_GESTURE, _SWAY_TIME = 1.0, 0.8  # rad/s of the arms, and the s for which the body sways after them
_LIVE = 8  # changes of the IMU's values


class Sensed(NamedTuple):
    gyro: Floats
    acceleration: Floats
    foot_forces: Floats
    joint_positions: Floats


class Plausibility:
    """`check` is quick, as the command waits for it. `review` does the comparing, for the frames that follow."""

    def __init__(self) -> None:
        self.findings = Findings()
        self.imu = ImuCheck(self.findings)
        self.trusted = self._raw = Sensed((0.0,) * 3, (0.0, 0.0, GRAVITY), (0.0,) * 8, STAND)
        self._encoders, self._cells, self._legs = EncoderCheck(self.findings), CellCheck(self.findings), LegMotion()
        self._now, self._unread = Situation(0.0, False, False, False), (False, False)
        self._stiff_for, self._changes, self._due = 0.0, 0, False
        self._arms: Floats = ()
        self._since_gesture = math.inf

    def check(self, gate: SensorGate, dt: float, stiff: bool, stepping: bool, on_floor: bool = False) -> Sensed:
        """The gate's latest values, with a stand-in for each that is in doubt."""
        joints = gate.joint_positions.value
        raw = Sensed(gate.gyro.value, gate.acceleration.value, gate.foot_forces.value, joints)
        self._changes += raw[:2] != self._raw[:2]
        self._stiff_for = self._stiff_for + dt if stiff and not on_floor else 0.0
        driven, live = self._stiff_for > _SETTLING, self._changes > _LIVE
        self._now = now = Situation(dt, driven, stepping and not on_floor, live, on_floor)
        self._raw, self._unread, self._due = raw, (gate.gyro.given_up, gate.acceleration.given_up), True
        if (legs := self._encoders.check(raw_legs := joints[LEGS], now)) is not raw_legs:
            joints = joints[: LEGS.start] + legs + joints[LEGS.stop :]
        gyro, acceleration = self.imu.check(raw.gyro, raw.acceleration, self._unread)
        self.trusted = Sensed(gyro, acceleration, self._cells.check(raw.foot_forces), joints)
        return self.trusted

    def lose_track(self) -> None:
        """After a gap in the frames, what each check expected is out of date."""
        self._encoders.lose_track()
        self._legs = LegMotion()
        self.imu.lose_track()
        self._stiff_for = 0.0

    def review(self, targets: Floats) -> None:
        """Once after each `check`, with the command that answered it. Further calls do nothing."""
        if self._due:
            raw, now, self._due = self._raw, self._now, False
            self.findings.advance(now.dt)
            self._encoders.review(raw.joint_positions[LEGS], targets[LEGS], now)
            self._cells.review(raw.foot_forces, now)
            self._legs.update(now.dt, self.trusted.joint_positions, self.trusted.foot_forces)
            self._legs.reliable = not (self._encoders.in_doubt or now.on_floor)
            self._watch_the_arms(targets[ARMS[LEFT]] + targets[ARMS[RIGHT]], now)
            self.imu.review((raw.gyro, raw.acceleration), self._unread, self._legs, now)

    def _watch_the_arms(self, arms: Floats, now: Situation) -> None:
        is_gesture = now.driven and not now.stepping and math.dist(arms, self._arms or arms) > _GESTURE * now.dt
        self._arms, self._since_gesture = arms, 0.0 if is_gesture else self._since_gesture + now.dt
        if self._since_gesture < _SWAY_TIME:
            self.imu.expect_sway()
