"""A gyro or an accelerometer that the other sensors contradict."""

from __future__ import annotations

import math
from typing import NamedTuple

from nao_gait.findings import Fault, Finding, Findings
from nao_gait.numerics import GRAVITY, Floats, clamp
from nao_gait.signals import Activity

_PITCH, _YAW = 1, 2
_SIGN_TIME = 0.6  # s over which rates are compared
# A sign does not change. After so many s of steps that agree, a stumble, in which the legs mislead, cannot undo that.
# The pitch takes fewer, as the rise has tested it. So does the yaw, whose wrong sign would still show as a drift.
_PROVEN = 0.3, 0.2, 0.05
_JUMP, _JUMP_TIME = 0.06, 0.3  # rad/s from the bias that this gyro has had, and for how many s
_USUAL_TIME, _SETTLING = 20.0, 1.0  # s over which that is taken, and for which it must first have been known
_SURE_JUMP = 0.09  # rad/s, from which a jump in mid-walk ends it
_YAW_TIME, _YAW_ERROR, _YAW_SLIP = 2.5, 0.28, 0.35  # s, rad/s, and the share of a turn that the soles may slip
_SLANT, _SLANT_TIME, _LASTING = 0.06, 0.8, 0.3  # rad, the s over which that is averaged, and for how many s
_PER_JOLT = 0.012  # rad more for each m/s² by which this walk's samples usually differ
_FLOOR_TIME = 4.0  # s
_BLOW = 15.0  # m/s²; more is far shorter than the sample that catches it
# On the floor, the mean upward force is gravity: over so many s, and within so many m/s². The maker allows 1.
_FORCE_TIME, _FORCE_ERROR = 2.0, 2.2
_RECOVERY = 1.0  # s of agreement, with the motors off


class _SignTest(NamedTuple):
    smoothing: float  # s, which hides the IMU's slow sampling, and how the soles twist in each step
    excited: float  # rad/s below which the rates say little
    opposed: float  # the correlation that condemns the axis


_SIGN_TESTS = _SignTest(0.05, 0.03, -0.35), _SignTest(0.05, 0.03, -0.45), _SignTest(0.25, 0.18, -0.45)
# Soles are seldom flat sideways, so the roll has a second witness: a rocking walk leans to the foot that carries it.
# In a walk both have to be against the gyro, as a fast turn rolls the soles the other way.
_ROCKING, _ROCKING_TIME = _SignTest(0.05, 0.005, -0.1), 0.25
_PUSHED, _STUMBLE = 0.3, 1.5  # rad/s with which a stand ends, and the s for which the soles then mislead
_OPPOSED_ALONE = -0.82  # without that witness, in a walk whose sway is planned
_STANDING = 3.0  # times `excited`; standing ankles answer a new bias with a slow turn the other way
_RISE = 2.0  # s after the motors come on, in which a slow turn is the rise, and so tells the sign


class _Agreement:
    """Of the gyro and the legs about one axis."""

    def __init__(self, test: _SignTest) -> None:
        self.by_legs = self._by_gyro = self._both = self._gyro_alone = self._legs_alone = 0.0
        self._test = test

    def correlation(self, dt: float, by_gyro: float, by_legs: float, stands: bool) -> float:
        """With these rates added."""
        smoothing, share = min(dt / self._test.smoothing, 1.0), dt / _SIGN_TIME
        floor = (self._test.excited * (_STANDING if stands else 1.0)) ** 2
        self._by_gyro = gyro = self._by_gyro + smoothing * (by_gyro - self._by_gyro)
        self.by_legs = legs = self.by_legs + smoothing * (by_legs - self.by_legs)
        self._both += share * (gyro * legs - self._both)
        self._gyro_alone += share * (gyro * gyro - self._gyro_alone)
        self._legs_alone += share * (legs * legs - self._legs_alone)
        return self._both / math.sqrt((self._gyro_alone + floor) * (self._legs_alone + floor))


class GyroMonitor:
    def __init__(self, findings: Findings) -> None:
        self.failed = self.yaw_failed = False
        self.rocks = True  # whether the gait lets the body rock from foot to foot by itself
        self.miscounted = 0.0  # rad by which the heading is lately too small, if the z axis is reversed
        self._findings = findings
        self._agreements = list(map(_Agreement, _SIGN_TESTS))
        self._rocking, self._roll, self._proofs = _Agreement(_ROCKING), 0.0, [0.0, 0.0, 0.0]
        self._usual, self._age, self._jumped_for, self._limp_for = 0j, 0.0, 0.0, 0.0
        self._yaw_error = self._turning = self._stumbles_for = self._driven_for = 0.0
        self._stood = False

    @property
    def in_doubt(self) -> bool:
        return self._jumped_for > 0.0

    def compare(
        self, dt: float, rates: Floats, leg_rates: Floats, holds: tuple[bool, bool, bool], leftness: float = 0.0
    ) -> None:
        """While the robot is on its feet. `holds` tells for each axis whether the sole cannot turn about it.

        `leftness` is 1 on the left foot, -1 on the right, and 0 in a stand.
        """
        self._roll += (rates[0] - self._roll / _ROCKING_TIME) * dt
        is_pushed, self._stood = self._stood and leftness and abs(rates[1]) > _PUSHED, not leftness
        self._stumbles_for = _STUMBLE if is_pushed else self._stumbles_for - dt
        holds = holds[0], holds[1] and self._stumbles_for <= 0.0, holds[_YAW]
        for axis, agreement in enumerate(self._agreements):
            stands = not leftness and not (axis == _PITCH and 0.0 < self._driven_for < _RISE)
            if axis != _YAW and self._proofs[axis] >= _PROVEN[axis]:
                continue
            held, opposed = holds[axis], _SIGN_TESTS[axis].opposed
            correlation = agreement.correlation(dt, rates[axis] * held, leg_rates[axis] * held, stands)
            if not axis and self.rocks:
                rocking = self._rocking.correlation(dt, self._roll, -leftness, not leftness)
                correlation = (correlation + rocking) / 2.0
                opposed = opposed if rocking < _ROCKING.opposed or not leftness else -math.inf
            elif not axis:
                opposed = _OPPOSED_ALONE
            self._proofs[axis] += max(correlation, 0.0) * dt * bool(leftness)
            if correlation < opposed and self._proofs[axis] < _PROVEN[axis]:
                self._condemn(axis)
        if holds[_YAW] and not self.yaw_failed:
            self.miscounted -= (2.0 * rates[_YAW] + self.miscounted / _YAW_TIME) * dt
            self._yaw_error += (clamp(rates[_YAW] - leg_rates[_YAW], -1.0, 1.0) - self._yaw_error) * dt / _YAW_TIME
            self._turning += (abs(self._agreements[_YAW].by_legs) - self._turning) * dt / _YAW_TIME
            if abs(self._yaw_error) > _YAW_ERROR + _YAW_SLIP * self._turning:
                self.yaw_failed, self.miscounted = True, -self._yaw_error * _YAW_TIME
                self._findings.add(Finding(Fault.YAW_DRIFTS))

    def watch_the_bias(self, dt: float, bias: Floats, is_known: bool, now: Activity) -> None:
        """The filter follows a jump by itself. A walk still ends, as such a gyro may jump again."""
        findings, change = self._findings, complex(bias[0], bias[1]) - self._usual
        self._age, self._limp_for = self._age + dt * is_known, 0.0 if now.driven else self._limp_for + dt
        self._driven_for = self._driven_for + dt if now.driven else 0.0
        self._jumped_for = self._jumped_for + dt if abs(change) > _JUMP else 0.0
        if self._age < _SETTLING or self._limp_for > _RECOVERY:
            self._usual, self._yaw_error = self._usual + change, 0.0
            for fault in (Fault.GYRO_JUMPED, Fault.GYRO_DISAGREES, Fault.YAW_DRIFTS):
                findings.end(fault)
            self.yaw_failed = Fault.YAW_REVERSED in findings.holding
        elif self._jumped_for > _JUMP_TIME and now.driven and not self.failed:
            axis = int(abs(change.imag) > abs(change.real))
            if not now.stepping:
                findings.add(Finding(Fault.GYRO_JUMPED, axis, change.imag if axis else change.real))
                self._usual += change * dt / _JUMP_TIME
            elif abs(change) > _SURE_JUMP:
                findings.add(Finding(Fault.GYRO_DISAGREES, axis, stops=True))
        self._usual += change * dt / _USUAL_TIME

    def _condemn(self, axis: int) -> None:
        """For good."""
        if axis == _YAW:
            self.yaw_failed = True
            self._findings.add(Finding(Fault.YAW_REVERSED))
        elif not self.failed:
            self.failed = True
            self._findings.add(Finding(Fault.GYRO_REVERSED, axis, stops=True))
            self._findings.drop(Fault.GYRO_JUMPED)  # a wrong sign looks like a jump at first
            self._findings.drop(Fault.GYRO_DISAGREES)


class AccelerometerMonitor:
    """Gravity that seems to come from the side is the accelerometer's fault, unless the gyro has moved the floor."""

    def __init__(self, findings: Findings) -> None:
        self.failed = False
        self._findings, self._force = findings, GRAVITY
        self._slant = self._felt_floor = self._usual_floor = 0j
        self._wrong_for = self._agreed_for = 0.0

    def update(
        self, dt: float, unexplained: Floats, jolts: float, floor: complex, now: Activity, gyro_in_doubt: bool = False
    ) -> None:
        """While the robot is on its feet. The acceleration that the legs do not explain is in `floor`'s frame."""
        x, y, z = unexplained
        slant, share = complex(clamp(y, -_BLOW, _BLOW), clamp(-x, -_BLOW, _BLOW)) / GRAVITY, dt / _SLANT_TIME
        self._force += (z - self._force) * dt / _FORCE_TIME
        self._slant += share * (slant - self._slant)
        self._felt_floor += share * (floor + slant - self._felt_floor)
        self._usual_floor += (floor - self._usual_floor) * dt / _FLOOR_TIME
        is_wrong = (
            min(abs(self._slant), abs(self._felt_floor - self._usual_floor)) > _SLANT + _PER_JOLT * jolts
            and not gyro_in_doubt
        )
        self._wrong_for = self._wrong_for + dt if is_wrong or abs(self._force - GRAVITY) > _FORCE_ERROR else 0.0
        if self._wrong_for > _LASTING and now.driven:
            self.failed = True
            self._findings.add(Finding(Fault.ACCELEROMETER_DISAGREES, stops=True))
        agrees = abs(self._slant) < _SLANT and abs(z - GRAVITY) < _FORCE_ERROR
        self._agreed_for = self._agreed_for + dt if agrees and not now.driven else 0.0
        if self._agreed_for > _RECOVERY:
            self.failed, self._force = False, GRAVITY
            self._findings.end(Fault.ACCELEROMETER_DISAGREES)
