"""The gate's values, with a stand-in for each that a sensor's own behaviour has put in doubt."""

from __future__ import annotations

from typing import NamedTuple

from nao_gait.findings import Fault, Findings
from nao_gait.model.joints import LEGS
from nao_gait.model.poses import STAND
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.problems import Cause
from nao_gait.sensing.cells import CellCheck
from nao_gait.sensing.encoders import EncoderCheck
from nao_gait.sensing.gate import SensorGate
from nao_gait.sensing.imu import ImuCheck
from nao_gait.signals import Activity, SensorHealth


class Sensed(NamedTuple):
    gyro: Floats = (0.0, 0.0, 0.0)
    acceleration: Floats = (0.0, 0.0, GRAVITY)
    foot_forces: Floats = (0.0,) * 8
    joint_positions: Floats = STAND


class SensorChecks:
    """`check` is quick, as the command waits for it. `review` does the rest, for the frames that follow."""

    def __init__(self, gate: SensorGate) -> None:
        self.findings, self._gate = Findings(), gate
        self.trusted = self._raw = Sensed()
        self.encoders, self._cells = EncoderCheck(self.findings), CellCheck(self.findings)
        self._gyro, self._accelerometer = ImuCheck(self.findings, True), ImuCheck(self.findings, False)
        self._now, self._dt = Activity(), 0.0

    @property
    def is_live(self) -> bool:
        """Whether the IMU shows noise, so that the frames are not made up."""
        return self._gyro.is_live or self._accelerometer.is_live

    def check(self, dt: float, now: Activity, up: Floats) -> Sensed:
        """`up` is the vertical as it is known without this frame."""
        gate, before, self._now, self._dt = self._gate, self.trusted, now, dt
        self._raw = gyro, acceleration, cells, joints = Sensed(
            gate.gyro.value, gate.acceleration.value, gate.foot_forces.value, gate.joint_positions.value
        )
        if self._gyro.failed:
            gyro = Sensed().gyro
        elif self._gyro.is_filled_in(gyro):
            gyro = before.gyro
        if up and (self._accelerometer.failed or gate.acceleration.given_up):
            acceleration = GRAVITY * up[0], GRAVITY * up[1], GRAVITY * up[2]
        elif self._accelerometer.is_filled_in(acceleration):
            acceleration = before.acceleration
        if (legs := self.encoders.check(raw := joints[LEGS], dt, now)) is not raw:
            joints = joints[: LEGS.start] + legs + joints[LEGS.stop :]
        self.trusted = Sensed(gyro, acceleration, self._cells.check(cells), joints)
        return self.trusted

    def health(self, problem: Cause) -> SensorHealth:
        gate = self._gate
        return SensorHealth(
            self._gyro.failed or gate.gyro.given_up,
            self._accelerometer.failed or gate.acceleration.given_up,
            self.encoders.in_doubt or gate.joint_positions.bad_for > 0.0,
            Fault.FEET_FROZEN in self.findings.holding or gate.foot_forces.given_up,
            self._gyro.yaw_failed,
            problem,
            gate.gap,
            gate.round_trip,
            gate.hottest,
        )

    def review(self, targets: Floats, cycle: float, on_floor: bool) -> None:
        """Once after each `check`, with the command that answered it. Further calls do nothing."""
        if not self._dt:
            return
        # A value has repeated itself only in the frames that were seen.
        gate, raw, now, dt, self._dt = self._gate, self._raw, self._now, min(self._dt, cycle), 0.0
        self.findings.advance(dt)
        live = self.is_live
        if not gate.gyro.bad_for:
            self._gyro.review(raw.gyro, dt, live, now.stepping, on_floor)
        if not gate.acceleration.bad_for:
            self._accelerometer.review(raw.acceleration, dt, live, now.stepping, on_floor)
        if live:
            self.encoders.review(raw.joint_positions[LEGS], targets[LEGS], dt, now)
            self._cells.review(raw.foot_forces, dt, now.stepping)
