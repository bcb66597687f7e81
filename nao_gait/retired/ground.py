"""Fits the soles to the floor: its slope, and the swing sole level with it however the body tilts."""

from __future__ import annotations

from collections import deque

from nao_gait.coordinates import SolePose
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.numerics import Floats, clamp, lag_share
from nao_gait.parameters.balance import Balance
from nao_gait.retired.sole_pitch import SolePitch
from nao_gait.signals import Estimate, Readings, Stride
from nao_gait.vectors import LEVEL, Tilt

_STEEPEST = 0.3  # rad
_FASTEST = 0.09  # rad/s; a robot that tips over an edge must not take that for a slope
_MEMORY, _RETURNING = 3.0, 0.4  # s, and rad/s
_SURE = 0.06  # rad
_BLOCK = 0.035  # s of tilt that are averaged for one update
_MAX_LEVELLING = 0.25  # rad
_FULL_LIFT = 0.008  # m of lift from which the sole is levelled in full


class Ground:
    def __init__(self) -> None:
        self.slope = LEVEL  # of the soles on it
        self._seen, self._heading = LEVEL, 0.0
        self._errors, self._time = LEVEL, 0.0
        self._history: deque[Tilt] = deque(maxlen=round(_MEMORY / _BLOCK))  # of `_seen`, in the odom frame
        self._returning: Tilt | None = None
        self._soles = SolePitch()
        self._felt = 0.0  # rad of pitch that the soles have added since the last update

    def forget_recent(self) -> None:
        """Go back to the slope of a few seconds ago, as the tilt has been false since."""
        self._returning = self._history[0] if self._history else LEVEL

    def has_dropped(self, direction: float) -> bool:
        """Whether the floor has lately come to fall ahead (1) or behind (-1). An obstacle feigns only a rise."""
        before = self._history[0].rotated(-self._heading) if self._history else LEVEL
        return (self._seen - before).pitch * direction > _SURE

    def start_from(self, slope: Tilt, heading: float, p: Balance) -> None:
        """As the soles lie when the robot wakes. A gentle slope may be the IMU's error, and is left to be learnt."""
        if p.slopes and slope.length > _SURE:
            self._seen, self._heading = slope, heading
            self._learn(_BLOCK, slope, heading, p)

    def observe(self, estimate: Estimate, stride: Stride, p: Balance) -> None:
        """What tilt lasts, on a stance that is fitted to the slope so far, is more slope."""
        self._errors += (
            Tilt(estimate.tilt.roll - stride.torso.roll, estimate.tilt.pitch - stride.torso.pitch) * estimate.dt
        )
        self._time += estimate.dt
        if self._time >= _BLOCK:
            self._learn(self._time, self._errors / self._time + self.slope, estimate.odometry.heading, p)
            self._errors, self._time = LEVEL, 0.0

    def feel(self, readings: Readings, estimate: Estimate, stepping: bool, p: Balance) -> None:
        """In each cycle before `observe`, to add what the soles feel of a ramp."""
        if p.slopes and p.sole_learning:
            error = self._soles.error(readings, estimate, self._seen.pitch)
            self._felt += stepping * error * p.sole_learning * estimate.dt

    def hold(self, estimate: Estimate, p: Balance) -> None:
        """In the place of `observe`, to learn nothing new."""
        self._learn(estimate.dt, self._seen, estimate.odometry.heading, p)

    def _learn(self, dt: float, slope: Tilt, heading: float, p: Balance) -> None:
        change = ((slope if p.slopes else LEVEL) - self._seen) * lag_share(dt, p.slope_time)
        seen, fastest = self._seen.rotated(self._heading - heading), _FASTEST
        felt, self._felt = self._felt, 0.0
        if self._returning is not None:
            change, fastest = self._returning.rotated(-heading) - seen, _RETURNING
            felt = 0.0
            self._returning = self._returning if change.length > fastest * dt else None
        seen += change / max(change.length / (fastest * dt), 1.0) + Tilt(0.0, felt)
        self._history.append(seen.rotated(heading))
        self._heading = heading
        self._seen, size = seen, seen.length
        self.slope = seen * (min(size - p.slope_threshold, _STEEPEST) / size) if size > p.slope_threshold else LEVEL

    def fitted(self, estimate: Estimate, stride: Stride, p: Balance) -> Stride:
        soles = [stride.left_sole, stride.right_sole]
        side = LEFT if soles[LEFT][2] > soles[RIGHT][2] else RIGHT
        # It fades with the lift, so none of it is left at touchdown.
        if share := min((soles[side][2] - soles[1 - side][2]) / _FULL_LIFT, 1.0):
            x, y, z, own_roll, own_pitch, yaw = soles[side]
            roll = clamp(estimate.tilt.roll - stride.torso.roll, -_MAX_LEVELLING, _MAX_LEVELLING)
            pitch = clamp(estimate.tilt.pitch - stride.torso.pitch, -_MAX_LEVELLING, _MAX_LEVELLING)
            soles[side] = SolePose(
                x,
                y,
                z,
                own_roll - share * p.level_roll * roll,
                own_pitch - share * p.level_pitch * pitch,
                yaw,
            )
        if self.slope:
            soles = [self._on_slope(sole) for sole in soles]
        return Stride(stride.torso, soles[LEFT], soles[RIGHT], stride.planned_loads, stride.landing_foot)

    def _on_slope(self, sole: Floats) -> SolePose:
        x, y, z, roll, pitch, yaw = sole
        own = self.slope.rotated(-yaw)
        return SolePose(x, y, z + self.slope.roll * y - self.slope.pitch * x, roll + own.roll, pitch + own.pitch, yaw)
