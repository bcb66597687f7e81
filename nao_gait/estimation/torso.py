"""The torso's motion from whichever sensors can be trusted, and the monitors that decide on that."""

from __future__ import annotations

import math

from nao_gait.coordinates import Attitude, Rates
from nao_gait.estimation.attitude import AttitudeFilter, tilt_of
from nao_gait.estimation.contact import Contact
from nao_gait.estimation.rest import RestDetector
from nao_gait.estimation.torso_and_floor import LARGEST_MOUNTING, TorsoAndFloorFilter, Trust
from nao_gait.findings import Findings
from nao_gait.kinematics.spatial import IDENTITY, Vector, from_euler, rotate, subtract, to_euler
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.monitors.imu import AccelerometerMonitor, GyroMonitor
from nao_gait.numerics import GRAVITY, Floats, blend, clamp, wrap_angle
from nao_gait.parameters.estimation import Estimator
from nao_gait.signals import BOTH_FEET, Floor, Readings
from nao_gait.vectors import Tilt

_AT_REST = (0.0, 0.0, 0.0)
_LEG_TIME = 0.04  # s over which the legs' rates are smoothed where they stand in for the gyro
_TURN_PER_LEGS = 1.12  # the soles slip along with a turn, so the legs see only eight ninths of it on average
_UNWINDING = 1.0  # rad/s at which a turn that was miscounted is made good
_EDGE = 0.1  # a sole with less than this share of its load on one end, or on one side, may be tipping
_LONGEST_GAP = 0.15  # s over which the rates on either side say anything
_LEAP = 0.02  # rad; a larger correction of the tilt is no motion
_STILL = 0.02  # rad/s, below which the same holds for any correction of a limp robot's
_UPRIGHT = 0.85  # cosine


class Mounting:
    """How the IMU sits in the torso."""

    def __init__(self) -> None:
        self.tilt, self.imu_to_torso = Attitude(0.0, 0.0), IDENTITY
        self.known = False  # whether the robot has been still, on both feet and on a level floor


class Torso:
    def __init__(self, findings: Findings, cycle: float, p: Estimator) -> None:
        self.tilt, self.rates, self.floor = Attitude(0.0, 0.0), Rates(*_AT_REST), Floor()
        self.acceleration: Vector = (0.0, 0.0, GRAVITY)  # in the level frame
        self.turn: float | None = None  # rad about the vertical since the last frame; None without a yaw gyro
        self.leapt = False  # whether the tilt has just been corrected by more than a motion
        self.trust, self.mounting = Trust(), Mounting()
        self.filter, self.thesis_filter = TorsoAndFloorFilter(p.learn_mounting), AttitudeFilter()
        self._rest, self._gyro, self._accelerometer = (
            RestDetector(),
            GyroMonitor(findings),
            AccelerometerMonitor(findings),
        )
        self._leg_rates: Vector = _AT_REST
        self._targets: Floats = ()
        self._is_blind = False  # whether an encoder has failed for good
        self._lesson: tuple[Readings, Contact | None, float, bool] | None = None
        self._cycle, self._heading, self._has_yaw_gyro, self._was_stiff = cycle, 0.0, False, False

    @property
    def bias(self) -> Vector:
        return self.filter.bias

    def update(self, readings: Readings, contact: Contact | None, p: Estimator, rocks: bool = True) -> None:
        self.learn()
        self._gyro.rocks = rocks
        dt, health, kalman = readings.dt, readings.health, self.filter
        trust = Trust(
            not (health.gyro_failed or self._gyro.failed),
            not (health.accelerometer_failed or self._accelerometer.failed),
        )
        self.leapt, self.trust = trust != self.trust, trust
        contact = None if health.encoder_failed else contact
        was_blind, self._is_blind = self._is_blind, health.encoder_failed and bool(readings.fault)
        if self._is_blind and not was_blind:
            kalman.take_back_the_floor()
        gyro, by_legs = self._usable_gyro(readings, contact)
        gap = min(health.gap, _LONGEST_GAP)
        elapsed = gap + self._cycle if gap else dt
        if self._was_stiff and not readings.stiff:  # the guard may have crouched the robot while no stage ran
            kalman.doubt_the_tilt()
        self._was_stiff = readings.stiff
        kalman.advance(elapsed, gap, gyro, readings.acceleration, contact, trust, 2.0 * p.trust_in_legs)
        roll, pitch, heading = to_euler(kalman.torso_to_world)
        turn, self._heading = wrap_angle(heading - self._heading), heading
        rates = subtract(gyro, kalman.bias) if trust.gyro else gyro
        if p.filter == "thesis" and all(trust):
            self.thesis_filter.update(dt, gyro, readings.acceleration, p)
            roll, pitch = tilt_of(rotate(kalman.imu_to_torso, from_euler(*self.thesis_filter.tilt)[6:]))
            rates = self.thesis_filter.rates
        self.leapt |= math.dist((roll, pitch), self.tilt) > _LEAP + 2.0 * elapsed * math.hypot(*rates)
        self.leapt |= not readings.stiff and math.hypot(*rates) < _STILL
        self.tilt, self.rates = Attitude(roll, pitch), Rates(*rotate(kalman.imu_to_torso, rates))
        floor = Tilt(kalman.floor).rotated(-heading)
        self.floor = Floor(floor.roll, floor.pitch)
        x, y, z = rotate(kalman.imu_to_world, readings.acceleration)
        felt = Tilt(x, y).rotated(-heading)
        self.acceleration = (felt.roll, felt.pitch, z) if trust.accelerometer else (0.0, 0.0, GRAVITY)
        if by_legs and self._gyro.yaw_failed:
            self._gyro.miscounted -= (made_good := clamp(self._gyro.miscounted, -_UNWINDING * dt, _UNWINDING * dt))
            turn += made_good
        self.turn = turn if self._has_yaw_gyro else None
        self._lesson = readings, contact, z, by_legs

    def learn(self) -> None:
        """The part of an update that only the next one needs."""
        if lesson := self._lesson:
            self._lesson = None
            readings, before = lesson[0], self._targets
            self._targets = readings.applied_positions
            self.filter.commanded_speed = (
                math.dist(before, self._targets) / readings.dt * readings.stiff if before else 0.0
            )
            self.filter.correct()
            self._review(*lesson)

    def _usable_gyro(self, readings: Readings, contact: Contact | None) -> tuple[Vector, bool]:
        """With the legs' rates in place of those that it cannot give, and whether the turning is among those."""
        x, y, z = readings.gyro
        self._has_yaw_gyro |= z != 0.0  # a V4 reads exactly zero
        yaw_failed = readings.health.yaw_gyro_failed or self._gyro.yaw_failed or not self._has_yaw_gyro
        if self.trust.gyro and not yaw_failed:
            return readings.gyro, False
        rates = contact.rates if contact and not readings.health.gap else _AT_REST
        self._leg_rates = roll, pitch, yaw = blend(self._leg_rates, rates, min(readings.dt / _LEG_TIME, 1.0))
        if self.trust.gyro:
            return (x, y, _TURN_PER_LEGS * yaw + self.filter.bias[2]), True
        return (roll, pitch, _TURN_PER_LEGS * yaw), True

    def _review(self, readings: Readings, contact: Contact | None, upward: float, by_legs: bool) -> None:
        dt, now, kalman = readings.dt, readings.activity, self.filter
        if not now.stepping and self.trust.gyro and (means := self._rest.update(readings)):
            gyro = (*means.gyro[:2], kalman.bias[2]) if by_legs else means.gyro
            kalman.observe_rest(gyro, means.acceleration, not readings.stiff)
            self.thesis_filter.observe_rest(*means)
            self.mounting.tilt, self.mounting.imu_to_torso = Attitude(*kalman.mounting), kalman.imu_to_torso
            is_level = abs(kalman.floor + complex(*kalman.mounting)) < LARGEST_MOUNTING
            self.mounting.known |= bool(contact and contact.side == BOTH_FEET and is_level)
        self._gyro.watch_the_bias(dt, kalman.bias, kalman.knows_the_bias, now)
        if not contact or readings.health.imu_failed or readings.health.gap:
            return
        if now.driven and self.trust.gyro and contact.point_before:
            holds_roll = contact.is_narrow and _EDGE < contact.on_the_left < 1.0 - _EDGE
            holds = holds_roll, _EDGE < contact.on_toes < 1.0 - _EDGE, not by_legs
            self._gyro.compare(dt, self.rates, contact.rates, holds, {LEFT: 1.0, RIGHT: -1.0}.get(contact.side, 0.0))
        if kalman.torso_to_world[8] > _UPRIGHT:
            unexplained = kalman.unexplained / dt
            self._accelerometer.update(
                dt, (unexplained.real, unexplained.imag, upward), kalman.jolts, kalman.floor, now, self._gyro.in_doubt
            )
