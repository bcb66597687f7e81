"""Kalman filter for the torso's roll, pitch and their rates (Liu 2015, 4.3), with gyro bias states."""

from __future__ import annotations

import math

from nao_gait.estimation.tumble import Tumble
from nao_gait.kinematics.spatial import Vector
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.parameters.estimation import Estimator

_FIRST_ANGLE_VARIANCE = 0.05**2  # rad²
_FIRST_BIAS_VARIANCE = 0.03**2  # (rad/s)²
_REST_ANGLE_VARIANCE = 0.005**2
_REST_BIAS_VARIANCE = 0.002**2
_MAX_BIAS_CHANGE = 0.012  # rad/s
_MAX_GRAVITY_CHANGE = 0.04  # m/s² between two windows of rest
_BIAS_WINDOWS = 30  # the mean at rest forgets what is older than this many windows
_HEADLESS = 0.01  # a torso that points straight down has no heading
_BOWED, _ERECT = 0.8, 0.95  # cosines of the lean
_ROUGH_VARIANCE = 0.005  # rad²/s; on the floor, blows fall between the gyro's samples, so gravity has to count for more
_ANGLE, _RATE, _BIAS = 0, 1, 2


def tilt_of(up: Vector) -> Floats:
    """Roll and pitch of a frame that sees the vertical along `up`."""
    return math.atan2(up[1], up[2]), math.atan2(-up[0], math.hypot(up[1], up[2]))


class _HeldSample:
    """The IMU repeats each value for a second cycle. A repeat is no new evidence."""

    def __init__(self) -> None:
        self._last: Floats = ()

    def is_fresh(self, sample: Floats) -> bool:
        fresh = sample != self._last
        self._last = sample if fresh else ()
        return fresh


class AttitudeFilter:
    """Each of the two axes has the state (angle, rate, bias).

    The axes have the same dynamics and noise, so they share one covariance.
    """

    def __init__(self) -> None:
        self._axes = [[0.0, 0.0, 0.0], [0.0, 0.0, 0.0]]
        # Its upper half, as aa, ar, ab, rr, rb and bb, where a is the angle, r the rate and b the bias.
        self._covariance = (_FIRST_ANGLE_VARIANCE, 0.0, 0.0, 1.0, 0.0, _FIRST_BIAS_VARIANCE)
        self._yaw_rate = self._yaw_bias = 0.0
        self._rests = 0
        self._last_rest: tuple[Vector, Vector] | None = None
        self._started = False
        self._tumble: Tumble | None = None
        self._gyro, self._accelerometer = _HeldSample(), _HeldSample()

    @property
    def tilt(self) -> Floats:
        return self._axes[0][_ANGLE], self._axes[1][_ANGLE]

    @property
    def rates(self) -> Vector:
        """About the IMU's own axes, without bias."""
        return self._axes[0][_RATE], self._axes[1][_RATE], self._yaw_rate

    @property
    def bias(self) -> Vector:
        return self._axes[0][_BIAS], self._axes[1][_BIAS], self._yaw_bias

    def update(self, dt: float, gyro: Vector, acceleration: Vector, p: Estimator) -> float:
        """Advance by one frame. Returns the turn about the vertical in that time, in rad."""
        if not self._started:
            self._started = True
            self._axes[0][_ANGLE], self._axes[1][_ANGLE] = tilt_of(acceleration)
        turn = self._predict(dt, p)
        if self._gyro.is_fresh(gyro):
            self._yaw_rate = gyro[2] - self._yaw_bias
            roll, pitch = self._axes
            errors = [gyro[0] - roll[_RATE] - roll[_BIAS], gyro[1] - pitch[_RATE] - pitch[_BIAS]]
            self._correct((0.0, 1.0, 1.0), errors, p.gyro_noise**2)
        if self._accelerometer.is_fresh(acceleration):
            impact = p.impact_distrust * (math.hypot(*acceleration) - GRAVITY)
            variance = (p.accelerometer_noise**2 + impact**2) / GRAVITY**2
            self._correct((1.0, 0.0, 0.0), self._tilt_errors(acceleration), variance)
        tumble, tilt = self._tumble, self.tilt
        if tumble:
            turn = tumble.turn(dt, self.rates, tilt)
        is_down = math.cos(tilt[0]) * math.cos(tilt[1]) < (_ERECT if tumble else _BOWED)
        self._tumble = (tumble or Tumble(tilt)) if is_down else None
        return turn

    def set_tilt(self, up: Vector) -> None:
        """Forget what the IMU has said."""
        self._axes[0][_ANGLE], self._axes[1][_ANGLE] = tilt_of(up)

    def observe_rest(self, mean_gyro: Vector, mean_acceleration: Vector) -> None:
        """At rest the gyro reads its bias, and the accelerometer gravity alone."""
        before, self._last_rest = self._last_rest, (mean_gyro, mean_acceleration)
        # A slow steady turn looks like bias to the gyro, but gravity moves with it.
        if before and math.dist(before[1], mean_acceleration) > _MAX_GRAVITY_CHANGE:
            return
        if before and math.dist(mean_gyro, self.bias) > _MAX_BIAS_CHANGE:
            if math.dist(mean_gyro, before[0]) > _MAX_BIAS_CHANGE:
                return
            self._rests = 0  # two windows agree on another bias, so the old mean is void
        self._rests += 1
        share = 1.0 / min(self._rests, _BIAS_WINDOWS)
        for axis, mean, angle in zip(self._axes, mean_gyro, tilt_of(mean_acceleration)):
            axis[:] = angle, 0.0, axis[_BIAS] + share * (mean - axis[_BIAS])
        self._yaw_bias += share * (mean_gyro[2] - self._yaw_bias)
        self._covariance = (_REST_ANGLE_VARIANCE, 0.0, 0.0, 1.0, 0.0, _REST_BIAS_VARIANCE)

    def _predict(self, dt: float, p: Estimator) -> float:
        # Turning the vertical itself couples the axes correctly, and holds even when lying face down.
        roll, pitch = self._axes
        a, b, c, level = roll[_RATE] * dt, pitch[_RATE] * dt, self._yaw_rate * dt, math.cos(pitch[_ANGLE])
        x, y, z = -math.sin(pitch[_ANGLE]), level * math.sin(roll[_ANGLE]), level * math.cos(roll[_ANGLE])
        mx, my, mz = x + (y * c - z * b) / 2.0, y + (z * a - x * c) / 2.0, z + (x * b - y * a) / 2.0  # half way
        roll[_ANGLE], pitch[_ANGLE] = tilt_of((x + my * c - mz * b, y + mz * a - mx * c, z + mx * b - my * a))
        turn = (b * my + c * mz) / max(my * my + mz * mz, _HEADLESS)

        aa, ar, ab, rr, rb, bb = self._covariance
        q = p.rate_noise**2 * dt
        aa += dt * (2.0 * ar + dt * rr) + q * dt * dt / 3.0
        if z < _BOWED:
            aa += _ROUGH_VARIANCE * dt
        ar += dt * rr + q * dt / 2.0
        ab += dt * rb
        self._covariance = (aa, ar, ab, rr + q, rb, bb + p.bias_drift**2 * dt)
        return turn

    def _tilt_errors(self, acceleration: Vector) -> list[float]:
        # Linear in the acceleration, so that a walk's jolts average out. An arctangent would bias them.
        (x, y, z), roll, pitch = acceleration, self._axes[0][_ANGLE], self._axes[1][_ANGLE]
        c, s = math.cos(roll), math.sin(roll)
        return [(c * y - s * z) / GRAVITY, -(math.cos(pitch) * x + math.sin(pitch) * (s * y + c * z)) / GRAVITY]

    def _correct(self, h: Floats, errors: list[float], variance: float) -> None:
        """The Kalman update for one measurement `h · state` on each axis."""
        (aa, ar, ab, rr, rb, bb), (ha, hr, hb) = self._covariance, h
        a, r, b = aa * ha + ar * hr + ab * hb, ar * ha + rr * hr + rb * hb, ab * ha + rb * hr + bb * hb
        total = a * ha + r * hr + b * hb + variance
        ka, kr, kb = a / total, r / total, b / total
        self._covariance = (aa - ka * a, ar - ka * r, ab - ka * b, rr - kr * r, rb - kr * b, bb - kb * b)
        for axis, error in zip(self._axes, errors):
            axis[:] = axis[_ANGLE] + ka * error, axis[_RATE] + kr * error, axis[_BIAS] + kb * error
