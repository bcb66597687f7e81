"""The gyro and the accelerometer, against each other and against the legs.

Each of the three tells the torso's tilt, so two can outvote the third. A sensor that loses is replaced by the legs,
on the floor's slope as it was known a few seconds before: what it said until it was found out is not used either.
"""

from __future__ import annotations

import math
from collections import deque

from nao_gait.kinematics.spatial import Vector, add, subtract
from nao_gait.numerics import GRAVITY, Floats, blend, clamp
from nao_gait.retired.plausibility.findings import Findings
from nao_gait.retired.plausibility.imu_axes import AXES, Agreement, AxisWatch, is_filled_in, named
from nao_gait.retired.plausibility.legs import LegMotion
from nao_gait.retired.plausibility.situation import Situation
from nao_gait.retired.plausibility.standing import StandingWatch
from nao_gait.signals import ACCELEROMETER, GYRO, NO_DATA

_YAW = 2
_YAW_GYRO = "yaw gyro"
_BRIDGED = 0.045  # s of filled-in values that are no fault yet
_GRAVITY_TIME, _LEG_TIME = 3.0, 0.25  # s in which the accelerometer, or else the legs, correct the gyro's tilt
_SMOOTHING, _QUICK = 0.7, 0.08  # s over which tilts are compared, and in which a limp robot's follows gravity
# Rad of pitch and of roll by which each may leave the other two. A healthy walk reaches two thirds of these.
_APART = {GYRO: (0.11, 0.15), ACCELEROMETER: (0.15, 0.19)}
_SOON, _SOON_APART = 0.35, (0.17, 0.14)  # a quicker look at the gyro, whose error grows with each step
_LASTING_APART = 0.7  # of either, which a healthy walk reaches only for moments
_BLOW = 0.8  # g; more is a blow, as against a kerb, which is far shorter than the sample that catches it
_TOPPLING = math.cos(0.55)  # beyond this lean, neither the soles nor the accelerometer tell the tilt
_TOPPLING_TIME = 0.35  # s in which a robot that has tipped noticeably leans that far
_TIPPING = 1.2  # rad/s of roll; a robot that rocks onto a sole's edge as fast as this has been pushed
_BACK = 0.05  # rad from what it said before, within which an accelerometer is believed again
_MOUNTING = 0.04  # rad
_HARMLESS = 0.03  # rad/s of bias
# On the floor, the mean upward force is gravity: over so many s, and within so many m/s². The maker allows 1.
_FORCE_TIME, _FORCE_ERROR = 2.0, 2.2
_YAW_TIME, _YAW_ERROR, _YAW_SLIP = 2.5, 0.28, 0.35  # s, rad/s, and the share of a turn that the soles may slip
_OPPOSED = ((-0.3, 1.1), (-0.45, 0.0), (-0.7, 0.25))  # for each axis, a correlation, and for how many s
_PROVEN = (0.5, 0.3)  # a correlation, and for how many s
_ROCKING = 0.3  # s of step time
_SUDDENLY_OPPOSED, _SURELY_OPPOSED = -0.65, -0.85
_TURN_PER_LEGS = 1.12  # the soles slip along with a turn, so the legs see only eight ninths of it on average
_UNWINDING = 1.0  # rad/s at which a turn that was counted backwards is made good
_SNAPSHOT, _SNAPSHOTS = 0.5, 8  # s between two notes of the floor's slope, and how many are kept
_SETTLING = 2.0  # s after a get-up, in which the vertical and the floor are learnt anew
_RECOVERY = 1.0  # s of agreement, with the motors off


def _unit(vector: Floats) -> Vector:
    size = math.hypot(*vector) or 1.0
    return vector[0] / size, vector[1] / size, vector[2] / size


def _smoothed(old: tuple[Floats, Floats], new: tuple[Floats, Floats], share: float) -> tuple[Floats, Floats]:
    return blend(old[0], new[0], share), blend(old[1], new[1], share)


class ImuCheck:
    def __init__(self, findings: Findings) -> None:
        self.up: Vector = ()  # the vertical in the torso's frame
        self.floor: Floats = (0.0, 0.0)  # x and y of the vertical less those of the floor's normal
        self._findings = findings
        self._watches = {GYRO: AxisWatch(optional=_YAW), ACCELEROMETER: AxisWatch()}
        self._filled_for = {GYRO: 0.0, ACCELEROMETER: 0.0}
        self._outvoted: set[str] = set()  # until it agrees again, at rest
        self._reversed: set[int] = set()  # gyro axes; for good
        self._bad: set[str] = set()
        self._standing = StandingWatch()
        self._bias_jump: Vector = (0.0, 0.0, 0.0)  # which the estimator has had no time to learn
        self._floors: deque[Floats] = deque(maxlen=_SNAPSHOTS)
        self._unturned: deque[Floats] = deque(maxlen=_SNAPSHOTS)  # the same notes, as if the robot had not turned since
        self._felt_floor: Floats = (0.0, 0.0)  # as `floor`, but by the accelerometer alone
        self._recent_floors: tuple[Floats, Floats] = self.floor, self._felt_floor  # the same two, smoothed less
        self._blows: Floats = (0.0, 0.0)  # their part in the felt floor
        self._leg_rates: Vector = (0.0, 0.0, 0.0)
        self._yaw_error, self._turning, self._yaw_drifts = 0.0, 0.0, False
        self._miscounted = self._unwinding = 0.0  # rad by which a reversed yaw gyro would have erred, and rad/s
        self._force, self._roll, self._tips_sideways = GRAVITY, 0.0, False
        self._gyro_apart_for = 0.0
        self._since_snapshot, self._opposed_for = 0.0, [0.0, 0.0, 0.0]
        self._agreed_for, self._since_floor = [0.0, 0.0, 0.0], math.inf
        self._sudden = Agreement(0.15, (0.15, 0.15))
        self._agreements = Agreement(0.7, (0.01, 0.3)), Agreement(0.7, (0.06, 0.06)), Agreement(0.7, (0.08, 0.08))

    @property
    def slope(self) -> Floats:
        """The floor's roll and pitch, unless an ill-mounted IMU could account for them."""
        recent = list(self._floors)[-3:] or [self.floor]
        x, y = (sum(axis) / len(recent) for axis in zip(*recent))
        share = clamp(math.hypot(x, y) / _MOUNTING - 1.0, 0.0, 1.0)
        return share * y, -share * x

    def expect_sway(self) -> None:
        """In this cycle the robot is not to be judged as one that stands still."""
        self._standing.interrupt()

    def lose_track(self) -> None:
        self._standing.interrupt()

    def check(self, gyro: Vector, acceleration: Vector, unread: tuple[bool, bool]) -> tuple[Vector, Vector]:
        """The values to use in this cycle. `unread` tells for each whether the gate has given up on it."""
        if not self.up:
            return gyro, acceleration
        if GYRO in self._bad or unread[0] or is_filled_in(gyro, 0.1):
            gyro = self._leg_rates
        elif _YAW_GYRO in self._bad or any(self._bias_jump):
            x, y, z = (value - jump for value, jump in zip(gyro, self._bias_jump))
            by_legs = _TURN_PER_LEGS * self._leg_rates[_YAW] + self._standing.bias[_YAW] + self._unwinding
            gyro = x, y, by_legs if _YAW_GYRO in self._bad else z
        if self._bad - {_YAW_GYRO} or any(unread) or is_filled_in(acceleration, 0.0):
            acceleration = GRAVITY * self.up[0], GRAVITY * self.up[1], GRAVITY * self.up[2]
        return gyro, acceleration

    def review(self, raw: tuple[Vector, Vector], unread: tuple[bool, bool], legs: LegMotion, now: Situation) -> None:
        gyro, acceleration = raw
        filled = {GYRO: is_filled_in(gyro, 0.1), ACCELEROMETER: is_filled_in(acceleration, 0.0)}
        if not self.up:
            self.up = legs.floor_normal if filled[ACCELEROMETER] else _unit(acceleration)
            self.floor = self._felt_floor = self.up[0] - legs.floor_normal[0], self.up[1] - legs.floor_normal[1]
            self._recent_floors = self.floor, self.floor
            self._note_the_floor()
        by_legs = legs.rates if legs.planted and legs.reliable else (0.0, 0.0, 0.0)  # stand-ins for encoders leap
        self._leg_rates = blend(self._leg_rates, by_legs, min(now.dt / 0.04, 1.0))
        rates = subtract(gyro, self._standing.bias)
        missing = {GYRO: filled[GYRO] or unread[0], ACCELEROMETER: filled[ACCELEROMETER] or unread[1]}
        if not any(missing.values()) and legs.reliable:
            self._compare_in_a_stand(gyro, acceleration, legs, now)
            self._compare_signs(rates, legs, now)
            self._compare_turning(rates[_YAW], legs, now)
        self._unwind(rates[_YAW], now.dt)
        self._follow(rates, acceleration, {part for part in missing if missing[part]} | self._bad, legs, now)
        counted = now.dt / 4.0 if now.on_floor else now.dt  # there, a scrape can drive all three axes to their ends
        for part, values, is_unread in zip((GYRO, ACCELEROMETER), raw, unread):
            self._filled_for[part] = self._filled_for[part] + counted if filled[part] else 0.0
            if not is_unread:
                self._watches[part].review(values, now)
                self._judge(part, values)

    def _follow(self, rates: Vector, acceleration: Vector, bad: set[str], legs: LegMotion, now: Situation) -> None:
        """Advance the vertical and the floor's slope."""
        dt, (x, y, z), normal = now.dt, self.up, legs.floor_normal
        a, b, c = self._leg_rates if GYRO in bad else (*rates[:2], legs.rates[2] if _YAW_GYRO in bad else rates[2])
        x, y, z = x + (y * c - z * b) * dt, y + (z * a - x * c) * dt, z + (x * b - y * a) * dt
        turn = (c if self._watches[GYRO].has(_YAW) else self._leg_rates[2]) * dt
        if abs(turn) > 0.001:  # a slope stays where it is as the robot turns
            self._floors = deque([(u + v * turn, v - u * turn) for u, v in self._floors], _SNAPSHOTS)
        if GYRO in bad or ACCELEROMETER in bad:
            self.floor = self._felt_floor = self._floors[0]
            self._recent_floors = self.floor, self.floor
            by_legs = _unit((normal[0] + self.floor[0], normal[1] + self.floor[1], normal[2]))
            share = legs.reliable if GYRO in bad else dt / _LEG_TIME * legs.flat
            self.up = _unit(blend((x, y, z), by_legs, min(share, dt / 0.05)))
            return
        felt = acceleration[0] / GRAVITY, acceleration[1] / GRAVITY, acceleration[2] / GRAVITY
        self._since_floor = 0.0 if now.on_floor else self._since_floor + dt
        is_settling = self._since_floor < _SETTLING
        time = _SMOOTHING if is_settling else _GRAVITY_TIME if now.driven else _QUICK
        self.up = x, y, z = _unit(blend((x, y, z), felt, dt / time))
        if now.on_floor:
            self._forget_the_floor()
        if now.on_floor or not legs.planted:
            return
        floors = (x - normal[0], y - normal[1]), (felt[0] - normal[0], felt[1] - normal[1])
        self.floor, self._felt_floor = _smoothed((self.floor, self._felt_floor), floors, dt / _SMOOTHING)
        self._recent_floors = _smoothed(self._recent_floors, floors, dt / _SOON)
        beyond = [part - clamp(part, -_BLOW, _BLOW) for part in (felt[0] - x, felt[1] - y)]
        self._blows = blend(self._blows, beyond, dt / _SMOOTHING)
        self._force += (
            (x * acceleration[0] + y * acceleration[1] + z * acceleration[2] - self._force) * dt / _FORCE_TIME
        )
        self._since_snapshot += dt
        if self._since_snapshot > _SNAPSHOT or not now.driven or is_settling:
            self._note_the_floor()
            self._since_snapshot = 0.0
        self._tips_sideways = legs.on_a_side_edge and (self._tips_sideways or abs(rates[0]) > _TIPPING)
        if now.driven and now.live and legs.reliable and z > _TOPPLING and not is_settling:
            self._vote(dt, legs.flat and not self._tips_sideways)
        else:
            self._gyro_apart_for = 0.0
        if now.driven and now.live and abs(self._force - GRAVITY) > _FORCE_ERROR:
            self._outvote(ACCELEROMETER)

    def _note_the_floor(self) -> None:
        self._floors.append(self.floor)
        self._unturned.append(self.floor)

    def _forget_the_floor(self) -> None:
        self.floor = self._felt_floor = self._blows = (0.0, 0.0)
        self._recent_floors = self.floor, self.floor
        self._floors, self._unturned = deque([self.floor], _SNAPSHOTS), deque([self.floor], _SNAPSHOTS)
        self._standing.interrupt()

    def _vote(self, dt: float, is_flat: bool) -> None:
        """The floor does not move. So a sensor is wrong if by it, and by it alone, the floor seems to."""
        gyro = self._apart(_APART[GYRO], self.floor, self._felt_floor)
        # On a new slope, one jolt can swing the accelerometer's recent floor back to the old one, but not its slow one.
        recent, recently_felt = self._recent_floors
        soon = min(self._apart(_SOON_APART, recent, felt) for felt in (recently_felt, self._felt_floor))
        calmly_felt = self._felt_floor[0] - self._blows[0], self._felt_floor[1] - self._blows[1]
        # Toppling over a sole's edge, only the gyro feels the fall. But a wrong gyro holds the robot there for longer.
        self._gyro_apart_for = self._gyro_apart_for + dt if max(gyro, soon) > _LASTING_APART else 0.0
        if (is_flat and max(gyro, soon) > 1.0) or self._gyro_apart_for > _TOPPLING_TIME:
            self._outvote(GYRO)
        elif self._apart(_APART[ACCELEROMETER], calmly_felt, self.floor) > 1.0:
            # A wrong accelerometer draws the gyro's floor after it. If that has left too, the gyro tips the robot.
            self._outvote(GYRO if gyro > 0.5 else ACCELEROMETER)

    def _apart(self, limits: Floats, floor: Floats, by_the_other: Floats) -> float:
        """How far a sensor's floor has left both the old one and the other sensor's, as a share of the limit.

        An ill-mounted IMU or sagging legs look like a slope that turns with the robot, so the old floor is a range.
        """
        share = -math.inf
        for own, other, old, unturned, limit in zip(floor, by_the_other, self._floors[0], self._unturned[0], limits):
            others = other, old, old + clamp(unturned - old, -2.0 * _MOUNTING, 2.0 * _MOUNTING)
            share = max(share, (own - max(others)) / limit, (min(others) - own) / limit)
        return share

    def _compare_in_a_stand(self, gyro: Vector, acceleration: Vector, legs: LegMotion, now: Situation) -> None:
        standing = self._standing
        standing.update(gyro, acceleration, legs, now)
        if standing.jump and standing.mirrors_the_legs and now.driven and self._agreed_for[1] < _PROVEN[1]:
            self._reversed.add(1)
        if (jump := standing.jump) and now.live and not self._reversed - {_YAW}:  # a wrong sign looks like a jump
            axis = int(abs(jump[1]) > abs(jump[0]))
            self._bias_jump, self.up = add(self._bias_jump, jump), _unit(acceleration)
            text = f"the gyro's {AXES[axis]} axis has jumped by {jump[axis]:.2f} rad/s, which is taken off"
            self._findings.report("gyro bias", text)
            if math.hypot(*self._bias_jump) < _HARMLESS:
                self._findings.withdraw("gyro bias")
        if standing.shifted and now.driven and now.live:
            self._outvote(ACCELEROMETER)
        if self._outvoted and not now.driven and standing.agreed_for > _RECOVERY:
            felt, normal = _unit(acceleration), legs.floor_normal
            floor = felt[0] - normal[0], felt[1] - normal[1]
            is_back = (
                math.dist(floor, self._floors[0]) < _BACK and abs(math.hypot(*acceleration) - GRAVITY) < _FORCE_ERROR
            )
            if is_back or GYRO in self._outvoted:
                self._outvoted.clear()
                self._force = GRAVITY

    def _compare_signs(self, rates: Vector, legs: LegMotion, now: Situation) -> None:
        """The legs see the torso pitch and turn. It rolls on the soles' edges, but then leans to the loaded foot."""
        self._roll += (rates[0] - self._roll / 0.25) * now.dt
        rocks = now.stepping and legs.step_time < _ROCKING  # in slower steps it sways, and sags away from that foot
        pairs = (
            (self._roll * rocks, -legs.leftness * rocks),
            (rates[1] * legs.flat, legs.rates[1] * legs.flat),
            (rates[2] * legs.planted, legs.rates[2] * legs.planted),
        )
        for axis, (agreement, pair) in enumerate(zip(self._agreements, pairs)):
            agreement.update(now.dt, *pair)
            # A sign does not change, so a stumble, in which the legs mislead, must not count against a proven one.
            self._agreed_for[axis] += now.dt * (agreement.value > _PROVEN[0] and axis != _YAW)
            in_doubt = now.driven and self._agreed_for[axis] < _PROVEN[1]
            opposed, patience = agreement.value < _OPPOSED[axis][0] and in_doubt, _OPPOSED[axis][1]
            self._opposed_for[axis] = (self._opposed_for[axis] + now.dt * (rocks, True, now.stepping)[axis]) * opposed
            if self._opposed_for[axis] > patience:
                self._reversed.add(axis)
        self._sudden.update(now.dt, *pairs[1])  # a reversed pitch rate shakes the robot over within half a second
        suspect = self._agreed_for[1] < _PROVEN[1] or self._agreements[1].value < _SURELY_OPPOSED
        if self._sudden.value < _SUDDENLY_OPPOSED and now.driven and suspect:
            self._reversed.add(1)

    def _unwind(self, rate: float, dt: float) -> None:
        if _YAW in self._reversed:
            self._unwinding = clamp(self._miscounted / max(dt, 0.05), -_UNWINDING, _UNWINDING)
            self._miscounted -= self._unwinding * dt
        else:
            self._miscounted -= (2.0 * rate + self._miscounted / _YAW_TIME) * dt

    def _compare_turning(self, rate: float, legs: LegMotion, now: Situation) -> None:
        if legs.planted and now.driven and self._watches[GYRO].has(_YAW):
            error, turning = clamp(rate - legs.rates[_YAW], -1.0, 1.0), abs(self._leg_rates[_YAW])
            self._yaw_error, self._turning = blend(
                (self._yaw_error, self._turning), (error, turning), now.dt / _YAW_TIME
            )
            self._yaw_drifts |= abs(self._yaw_error) > _YAW_ERROR + _YAW_SLIP * self._turning
        elif not now.driven and self._standing.agreed_for > _RECOVERY and abs(rate) < _HARMLESS:
            self._yaw_drifts, self._yaw_error = False, 0.0

    def _outvote(self, part: str) -> None:
        if not self._outvoted:
            self._outvoted.add(part)

    def _judge(self, part: str, raw: Vector) -> None:
        frozen = self._watches[part].frozen
        reversed_ = sorted(self._reversed) if part == GYRO else []
        if part == GYRO:  # the legs can give the heading, as on a V4
            yaw_only = "frozen" if frozen == [_YAW] else "against the legs' own motion" if _YAW in reversed_ else ""
            yaw_only = yaw_only or "drifting" * self._yaw_drifts
            self._set(_YAW_GYRO, yaw_only and f"the gyro's z axis is {yaw_only}, so the legs give the heading", False)
            frozen, reversed_ = [] if frozen == [_YAW] else frozen, [axis for axis in reversed_ if axis != _YAW]
        evidence = ""
        if self._filled_for[part] > _BRIDGED:
            evidence = f"it reads {raw[0]:g} on every axis"
        elif frozen:
            evidence = f"{named(frozen)} frozen"
        elif reversed_:
            self._findings.withdraw("gyro bias")
            evidence = f"{named(reversed_)} against the legs' own motion; check the robot's model, which sets the signs"
        elif part in self._outvoted:
            evidence = f"it disagrees with the legs and the {ACCELEROMETER if part == GYRO else GYRO}"
        self._set(part, evidence and f"{NO_DATA} the {part}: {evidence}", True)

    def _set(self, part: str, text: str, stops: bool) -> None:
        if text:
            self._bad.add(part)
            self._findings.report(part, text, stops)
        elif part in self._bad:
            self._bad.remove(part)
            self._findings.withdraw(part)
