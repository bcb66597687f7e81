"""One Kalman filter for the torso's tilt, the gyro's bias, the IMU's mounting and the floor's slope.

The IMU carries the state forward. The sole that bears the robot corrects it: that sole does not slide, and it lies as
the floor does unless it is pressed on an edge (Bloesch and others 2012; Rotella and others 2014). The errors are small
turns and vectors in a level frame that does not turn with the robot, so a slope stays where it is.
"""

from __future__ import annotations

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from nao_gait.estimation.attitude import tilt_of
from nao_gait.estimation.contact import Contact
from nao_gait.kinematics.spatial import IDENTITY, Rotation, Vector, compose, from_euler, rotate, transpose, turned_by
from nao_gait.model.dimensions import IMU_IN_TORSO
from nao_gait.numerics import GRAVITY, Floats, approach, clamp
from nao_gait.signals import BOTH_FEET, NO_FOOT, Array

# Where each part of the state begins. The bias has x, y and z, and the others x and y. The sole's own angle against
# the floor, from a bump or a joint's offset, is drawn anew for each step.
_TILT, _BIAS, _SPEED, _FLOOR, _MOUNTING, _SOLE, _SIZE = 0, 2, 5, 7, 9, 11, 13
# Of the flattened transition matrix: the tilts by the biases, and the speeds by the tilts.
_CHANGING = np.array([
    *((_TILT + row) * _SIZE + _BIAS + axis for row in (0, 1) for axis in (0, 1, 2)),
    _SPEED * _SIZE + _TILT + 1, (_SPEED + 1) * _SIZE + _TILT,
])  # fmt: skip
_FIRST_DOUBTS = (0.05, 0.05, 0.1, 0.1, 0.1, 0.1, 0.1, 0.002, 0.002, 0.02, 0.02, 0.002, 0.002)

# Standard deviations in SI units; for a drift, after one second. Slow samples miss what happens between them, so
# the IMU errs by a share of its change from one sample to the next.
_GYRO_NOISE, _GYRO_PER_CHANGE, _GYRO_PER_USUAL_CHANGE, _GYRO_IN_A_GAP = 0.001, 0.22, 0.12, 0.8
_ACCELEROMETER_NOISE, _ACCELEROMETER_PER_CHANGE = 0.053, math.sqrt(0.5)  # jolts are new in each sample
_BIAS_DRIFT, _FLOOR_DRIFT, _DRIFT_WHILE_DOWN = 0.0013, 0.0033, 0.07
_SLIP, _FREE_SPEED, _SOLE_NOISE, _BUMP = 0.06, 0.5, 0.042, 0.014
_FIRST_SOLE_NOISE = 0.003  # before any step has shaken it
_LEVEL, _NEARLY_LEVEL = 0.019, 0.015  # most floors are level, and one that seems so within this much is taken to be
# In a calm stand the IMU is far more exact, and nothing slips, so a floor that tips is followed as it does.
_WALKING_JOLTS, _WALKING_SPEED, _CALMEST = 1.0, 0.12, 0.1  # m/s², m/s, and a share of the errors above
_BUSY = 1.5  # rad/s of all targets together; a robot that bows or waves is not calm either
_QUIET_JOLT, _SPEED_TIME = 0.3, 0.06  # m/s² and s, which hide the accelerometer's noise and the encoders' steps
_LEG_RATE_NOISE, _REST_NOISE, _NEW_BIAS, _NEW_GRAVITY = 0.1, 0.002, 0.012, 0.04
# Errors have heavy tails. Beyond so many standard deviations a sole has slid, or the floor has changed.
_SLID, _NEW_FLOOR = 1.3, 0.55
LARGEST_MOUNTING = 0.061  # rad
_ENCODER_SHARE = 0.5  # of the slip, which is really the encoders' steps, and so stays in a stand
_MOST_AT_ONCE = 0.015  # rad of correction in one frame, as the posture control would pass a leap on to the joints
_WILDEST = 0.6  # m/s; a speed that has strayed further would never be corrected again
_OR_A_BLOW = 0.18  # share of such a surprise that may be the gyro's
# A tilt that keeps being corrected one way, faster than this and over so many s, means that the bias has changed.
_STEADY_CORRECTION, _CORRECTION_TIME, _BIAS_PER_CORRECTION = 0.07, 0.6, 4.0
_MOST_DOUBT = 0.15  # rad/s; with more, the new bias would overshoot
_CENTRED = 0.37  # share of the load on each end, or on each side, with which a walking sole cannot be tipping
_STEEPEST, _UPRIGHT = math.cos(0.5), 0.8  # cosines of a floor, and of a torso that is not down
_USUAL_TIME, _LONGEST_STEP = 1.0, 0.4  # s
_NOTE_TIME, _NOTES = 0.5, 6  # s between two notes of the floor, and how many are kept


class Trust(NamedTuple):
    gyro: bool = True
    accelerometer: bool = True


class TorsoAndFloorFilter:
    def __init__(self, learns_mounting: bool = True) -> None:
        self.imu_to_world: Rotation = ()
        self.torso_to_world = self.imu_to_torso = IDENTITY
        self.state = [0.0] * _SIZE
        self.unexplained = 0j  # m/s that the accelerometer has just added to the speed, and the legs have not
        self.commanded_speed = 0.0  # rad/s; set it before `correct`
        self._covariance = np.diag(np.square(_FIRST_DOUBTS))
        self._variances = self._covariance.reshape(-1)[:: _SIZE + 1]
        self._variances[_MOUNTING:_SOLE] *= learns_mounting
        self._transition, self._errors = np.eye(_SIZE), np.zeros(_SIZE)
        self._gyro: Vector = ()
        self._acceleration: Vector = ()
        self._gyro_change, self._acceleration_change = 0.0, _WALKING_JOLTS**2  # their usual squares
        self._unrest, self._is_new = 1.0, True
        self._leg_speed = 0j  # m/s of the torso over the sole
        self._correction = 0j  # rad/s about the IMU's x and y
        self._side, self._trust = NO_FOOT, Trust()
        self._notes: deque[Floats] = deque([(0.0,) * _SIZE], _NOTES)
        self._since_note, self._aloft, self._upright_for = 0.0, math.inf, math.inf
        self._frame: tuple[float, float, Vector, Vector, Contact | None, float, Rotation]
        self._last_rest: tuple[Vector, Vector] | None = None

    def __setstate__(self, values: dict[str, object]) -> None:
        """A copy of a view is no view."""
        self.__dict__.update(values)
        self._variances = self._covariance.reshape(-1)[:: _SIZE + 1]

    @property
    def bias(self) -> Vector:
        return tuple(self.state[_BIAS:_SPEED])

    @property
    def knows_the_bias(self) -> bool:
        return bool(self._variances[_BIAS] + self._variances[_BIAS + 1] < _NEW_BIAS**2)

    @property
    def mounting(self) -> Floats:
        """Roll and pitch of the IMU in the torso."""
        return tuple(self.state[_MOUNTING:_SOLE])

    @property
    def jolts(self) -> float:
        """m/s² by which the acceleration has lately differed from frame to frame."""
        return math.sqrt(self._acceleration_change)

    @property
    def floor(self) -> complex:
        """Its turn about the world's x and y."""
        return complex(*self.state[_FLOOR:_MOUNTING])

    def advance(
        self,
        dt: float,
        gap: float,
        gyro: Vector,
        acceleration: Vector,
        contact: Contact | None,
        trust: Trust,
        level: float,
    ) -> None:
        """By the IMU alone. `correct` does the rest, which can wait until the command has left.

        `gap` is the part of `dt` without frames. `level` is how firmly a nearly level floor is taken to be so.
        """
        if not self.imu_to_world:
            self.imu_to_world = self.torso_to_world = from_euler(*tilt_of(acceleration))
            self._gyro, self._acceleration = gyro, acceleration
        if trust != self._trust:
            self._change_trust(trust)
        self._frame = dt, gap, gyro, acceleration, contact, level, self.torso_to_world
        state, (p, q, r), late, biased = (
            self.state,
            self._gyro,
            dt - gap / 2.0,
            dt * trust.gyro,
        )  # a stand-in has no bias
        turn = turned_by(
            p * dt + (gyro[0] - p) * late - state[_BIAS] * biased,
            q * dt + (gyro[1] - q) * late - state[_BIAS + 1] * biased,
            r * dt + (gyro[2] - r) * late - state[_BIAS + 2] * biased,
        )
        self.imu_to_world = compose(self.imu_to_world, turn)
        self.torso_to_world = compose(self.imu_to_world, transpose(self.imu_to_torso))

    def correct(self) -> None:
        """Once after each `advance`."""
        (dt, gap, gyro, acceleration, contact, level, was_to_world), trust = self._frame, self._trust
        self._predict(dt, gap, gyro, acceleration)
        state, to_world = self.state, self.torso_to_world
        normal = rotate(to_world, contact.normal) if contact else ()
        contact = contact if normal and normal[2] > _STEEPEST else None
        predicted = complex(state[_SPEED], state[_SPEED + 1])
        self._measure_speed(dt, contact if not gap else None, was_to_world, to_world)
        if contact:
            is_first = self._side == NO_FOOT
            if is_first and math.hypot(normal[0], normal[1]) > LARGEST_MOUNTING:
                self._variances[_FLOOR:_MOUNTING] = 1.0  # it starts on a slope, which says nothing of the mounting
            if contact.side != self._side and not is_first:
                self._begin_a_step(level)
            self._side = contact.side
            self._measure_sole(
                contact, normal, rotate(to_world, contact.ahead), _FIRST_SOLE_NOISE if is_first else _SOLE_NOISE
            )
            if contact.side == BOTH_FEET and trust.gyro and not gap:
                self._measure_turning(gyro, contact)

        found = self._apply()
        state, r = self.state, self.imu_to_world
        in_imu = complex(found[0] * r[0] + found[1] * r[3], found[0] * r[1] + found[1] * r[4])
        # What the tilt has lost on the floor, or in a deep bow, is no sign of a new bias.
        self._upright_for = self._upright_for + dt if r[8] > _UPRIGHT else 0.0
        in_imu *= self._upright_for > 2.0 * _CORRECTION_TIME
        self._correction += (in_imu - self._correction * dt) / _CORRECTION_TIME
        self.unexplained = predicted - complex(state[_SPEED], state[_SPEED + 1])
        self._since_note += dt
        if self._since_note > _NOTE_TIME and all(trust):
            self._notes.append(tuple(state))
            self._since_note = 0.0

    def observe_rest(self, mean_gyro: Vector, mean_acceleration: Vector, is_limp: bool) -> None:
        """At rest the gyro reads its bias, and the accelerometer reads gravity alone."""
        x, y, z = rotate(self.imu_to_world, mean_acceleration)
        if is_limp and self._trust.accelerometer and (error := math.atan2(size := math.hypot(x, y), z)) > _BUMP:
            # Whoever has moved a limp robot may have done what the gyro cannot follow.
            about_x, about_y = (y / size, -x / size) if size else (1.0, 0.0)
            self.imu_to_world = compose(turned_by(error * about_x, error * about_y, 0.0), self.imu_to_world)
            self.state[_SPEED:_FLOOR], self._correction = (0.0, 0.0), 0j
            self._variances[_FLOOR:_MOUNTING] += error * error
        before, self._last_rest = self._last_rest, (mean_gyro, mean_acceleration)
        if before and math.dist(before[1], mean_acceleration) > _NEW_GRAVITY:
            return  # a slow steady turn looks like a bias to the gyro, but gravity moves with it
        is_confirmed = not before or math.dist(before[0], mean_gyro) < _NEW_BIAS
        for axis, mean in enumerate(mean_gyro, _BIAS):
            if is_confirmed and abs(change := mean - self.state[axis]) > _NEW_BIAS:
                self._covariance[axis] = self._covariance[:, axis] = 0.0
                self._variances[axis], self._correction = change * change * 100.0, 0j
            self._measure(_ROWS[axis], mean - self.state[axis], _REST_NOISE**2, 3.0)
        self._apply()

    def take_back_the_floor(self) -> None:
        """For an encoder that has been found out, and may have feigned a slope before that."""
        self.state[_FLOOR:_MOUNTING] = self._notes[0][_FLOOR:_MOUNTING]

    def doubt_the_tilt(self) -> None:
        self._variances[_TILT:_BIAS] += _FIRST_DOUBTS[_SPEED] ** 2
        self._variances[_SPEED:_FLOOR] += _FIRST_DOUBTS[_SPEED] ** 2

    def _apply(self) -> list[float]:
        """Moves the errors that have been found into the state, and returns them. The rest waits for the next frame."""
        found: list[float] = self._errors.tolist()
        if (size := math.hypot(found[_TILT], found[_TILT + 1])) > _MOST_AT_ONCE:
            found = [error * _MOST_AT_ONCE / size for error in found]
        self._errors *= 1.0 - _MOST_AT_ONCE / max(size, _MOST_AT_ONCE)
        self.state = state = [value + error for value, error in zip(self.state, found)]
        self.imu_to_world = compose(turned_by(found[_TILT], found[_TILT + 1], 0.0), self.imu_to_world)
        self.imu_to_torso = turned_by(state[_MOUNTING], state[_MOUNTING + 1], 0.0)
        self.torso_to_world = compose(self.imu_to_world, transpose(self.imu_to_torso))
        return found

    def _change_trust(self, trust: Trust) -> None:
        """A sensor may have been wrong for a while before it was found out, so what it said of the floor is undone."""
        if all(self._trust):
            old, state = self._notes[0], self.state
            back = turned_by(old[_FLOOR] - state[_FLOOR], old[_FLOOR + 1] - state[_FLOOR + 1], 0.0)
            self.imu_to_world = compose(back, self.imu_to_world)
            for part in (slice(_BIAS, _SPEED), slice(_FLOOR, _SOLE)):
                state[part] = old[part]
            self._covariance[:] = np.diag(self._variances)
            self._variances[_FLOOR:_SOLE], self._variances[_TILT:_BIAS] = 0.0, _FIRST_DOUBTS[_TILT] ** 2
        self._trust, self._correction = trust, 0j

    def _predict(self, dt: float, gap: float, gyro: Vector, acceleration: Vector) -> None:
        state, trust, dp, dq = self.state, self._trust, gyro[0] - self._gyro[0], gyro[1] - self._gyro[1]
        gyro_change, change = dp * dp + dq * dq, math.dist(acceleration, self._acceleration) ** 2
        self._gyro, self._acceleration, share = gyro, acceleration, min(dt / _USUAL_TIME, 1.0)
        self._gyro_change += share * (gyro_change - self._gyro_change)
        self._acceleration_change += share * (change - self._acceleration_change)
        stir = max((math.sqrt(change) - _QUIET_JOLT) / _WALKING_JOLTS, abs(self._leg_speed) / _WALKING_SPEED)
        stir = max(stir, self.commanded_speed / _BUSY)
        self._unrest = clamp(max(self._unrest * (1.0 - share / 2.0), stir), _CALMEST, 1.0)
        biased, to_world = dt * trust.gyro, self.imu_to_world
        x, y, _ = rotate(to_world, acceleration)
        state[_SPEED] += x * dt
        state[_SPEED + 1] += y * dt

        transition, leak = self._transition, GRAVITY * dt * trust.accelerometer
        transition.put(_CHANGING, [*[-biased * value for value in to_world[:6]], leak, -leak])
        np.dot(transition.dot(self._covariance), transition.T, out=self._covariance)

        missed = _GYRO_PER_CHANGE**2 * gyro_change + _GYRO_PER_USUAL_CHANGE**2 * self._gyro_change
        tilt = _GYRO_NOISE**2 * dt + missed * dt * dt + (_GYRO_IN_A_GAP * gap) ** 2 * self._gyro_change
        if to_world[8] < _UPRIGHT or not trust.gyro:
            tilt += _DRIFT_WHILE_DOWN**2 * dt
        speed = (_ACCELEROMETER_NOISE * self._unrest) ** 2 * dt + _ACCELEROMETER_PER_CHANGE**2 * change * dt * dt
        speed += self._acceleration_change * gap * gap
        floor, bias = (_FLOOR_DRIFT / self._unrest) ** 2 * dt * all(trust), _BIAS_DRIFT**2 * biased
        self._variances += (tilt, tilt, bias, bias, bias, speed, speed, floor, floor, 0.0, 0.0, 0.0, 0.0)
        for axis, correction in enumerate((self._correction.real, self._correction.imag)):
            excess = abs(correction) - _STEADY_CORRECTION * self._unrest
            if excess > 0.0 and self._variances[_BIAS + axis] < _MOST_DOUBT**2:
                self._suspect_a_new_bias(axis, (_BIAS_PER_CORRECTION * excess) ** 2 * biased)

    def _suspect_a_new_bias(self, axis: int, variance: float) -> None:
        """It has been at work while the corrections added up, so the tilt and the speed are off with it."""
        trace, age = np.zeros(_SIZE), _CORRECTION_TIME
        x, y = -age * self.imu_to_world[axis], -age * self.imu_to_world[3 + axis]
        trace[_BIAS + axis], trace[_TILT:_BIAS] = 1.0, (x, y)
        trace[_SPEED:_FLOOR] = GRAVITY * age / 2.0 * y, -GRAVITY * age / 2.0 * x
        self._covariance += variance * np.outer(trace, trace)

    def _measure_speed(self, dt: float, contact: Contact | None, was_to_world: Rotation, to_world: Rotation) -> None:
        """With no foot on the floor for long, the robot is held or lies down, and goes nowhere fast."""
        self._aloft = 0.0 if contact else self._aloft + dt
        speeds: Floats = (0.0, 0.0) if self._aloft > _LONGEST_STEP else ()
        noise = _FREE_SPEED
        if contact and contact.point_before:
            (x, y, z), (u, v, w), (a, b, c) = contact.point, contact.point_before, IMU_IN_TORSO
            (x, y, _), (u, v, _) = rotate(to_world, (x - a, y - b, z - c)), rotate(was_to_world, (u - a, v - b, w - c))
            speeds, noise = ((u - x) / dt, (v - y) / dt), _SLIP * max(self._unrest, _ENCODER_SHARE)
        self._leg_speed += (complex(*speeds) - self._leg_speed) * min(dt / _SPEED_TIME, 1.0)
        for axis, speed in enumerate(speeds, _SPEED):
            nearest = clamp(self.state[axis], speed - _WILDEST, speed + _WILDEST)
            self.state[axis] = approach(self.state[axis], nearest, GRAVITY * dt)
            self._measure(_ROWS[axis], speed - self.state[axis], noise * noise, _SLID / self._unrest)

    def _begin_a_step(self, level: float) -> None:
        self._covariance[_SOLE:] = self._covariance[:, _SOLE:] = 0.0
        self._variances[_SOLE:], self.state[_SOLE:] = _BUMP**2, (0.0, 0.0)
        if level:
            variance = _LEVEL**2 / level * (1.0 + (abs(self.floor) / _NEARLY_LEVEL) ** 4)
            for axis in (_FLOOR, _FLOOR + 1):
                self._measure(_ROWS[axis], -self.state[axis], variance)

    def _measure_sole(self, contact: Contact, normal: Vector, ahead: Vector, noise: float) -> None:
        """About each of its two axes. A sole can tip only over the edge on which it is pressed."""
        state, r, size = self.state, self.imu_to_world, math.hypot(ahead[0], ahead[1])
        about_x, about_y = -normal[1] - state[_FLOOR] - state[_SOLE], normal[0] - state[_FLOOR + 1] - state[_SOLE + 1]
        c, s, centred = ahead[0] / size, ahead[1] / size, _CENTRED * self._unrest
        for x, y, pressed in ((c, s, 1.0 - contact.on_the_left), (-s, c, contact.on_toes)):
            tipped = x * about_x + y * about_y
            if self._trust.gyro and (pressed > 1.0 - centred if tipped > 0.0 else pressed < centred):
                continue
            row = np.array((-x, -y, 0.0, 0.0, 0.0, 0.0, 0.0, x, y, x * r[0] + y * r[3], x * r[1] + y * r[4], x, y))
            if (
                (surprise := (tipped / _NEW_FLOOR) ** 2 - _SOLE_NOISE**2) > 0.0
                and all(self._trust)
                and noise == _SOLE_NOISE
            ):
                surprise = max(surprise - row.dot(self._covariance.dot(row)), 0.0)
                doubt = surprise * np.array(((x * x, x * y), (x * y, y * y)))
                self._covariance[_FLOOR:_MOUNTING, _FLOOR:_MOUNTING] += doubt
                self._covariance[_TILT:_BIAS, _TILT:_BIAS] += _OR_A_BLOW * self._unrest**2 * doubt
            self._measure(row, tipped, noise**2)

    def _measure_turning(self, gyro: Vector, contact: Contact) -> None:
        """On both feet the legs tell the turning. They tell all rates until the bias has first been found."""
        self._is_new &= not self.knows_the_bias
        for axis in (0, 1, 2) if self._is_new else (2,):
            residual = gyro[axis] - contact.rates[axis] - self.state[_BIAS + axis]
            self._measure(_ROWS[_BIAS + axis], residual, _LEG_RATE_NOISE**2, 3.0)

    def _measure(self, row: Array, residual: float, variance: float, most: float = math.inf) -> None:
        """The Kalman update for `row · error`. Beyond `most` standard deviations, a residual counts ever less."""
        spread = self._covariance.dot(row)
        residual -= float(row.dot(self._errors))
        gain = spread / max(float(row.dot(spread)) + variance, (residual / most) ** 2)
        self._errors += gain * residual
        self._covariance -= gain[:, None].dot(spread[None])


_ROWS = list(np.eye(_SIZE))
