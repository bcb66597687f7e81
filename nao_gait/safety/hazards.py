"""Notices that the robot is falling, has been picked up, or has been put down."""

from __future__ import annotations

import math

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import add, from_euler, rotate
from nao_gait.model.joints import JOINT_COUNT
from nao_gait.model.links import WEIGHT
from nao_gait.model.poses import TUCK_BACKWARD, TUCK_FORWARD, TUCK_LEFT_BACKWARD, TUCK_LEFT_FORWARD, mirrored
from nao_gait.monitors.feet import BORNE
from nao_gait.numerics import Floats, clamp
from nao_gait.signals import UNKNOWN_SUPPORT, Estimate

FALL_TIME = 1.0  # s from the start of a fall until the robot lies still

_SOFT = (0.2,) * JOINT_COUNT  # enough to tuck, and soft enough to spare the gears
_NECK_FIRST = (0.8, 0.8, *_SOFT[2:])  # the head has furthest to go, and most to lose
_NECK_TIME = 0.08  # s
_AIM, _SIDEWAYS = 0.05, 0.55  # s ahead, and the roll for each rad of pitch from which a fall is then to the side
_LOOKAHEAD = 0.1  # s
_FALL_CONFIRMED = 0.03  # s; longer than one gyro sample is held
_AIRBORNE_LOAD = 0.1 * WEIGHT
_LIGHT_LOAD = 0.35 * WEIGHT  # cells with an offset read as much in the air
_LIFT_TIME = 0.24  # s; with dead cells, a foot can read nothing for most of a step
_CARRIED_LOAD = 0.5 * WEIGHT
_SEATED_HEIGHT = 0.19  # m of the torso above the soles; the deepest crouch has 0.22
_BEHIND = 0.03  # m by which the torso may be behind the ankles; one that sits is further
_DEEPEST_SLUMP, _STEEPEST_FLOOR = 1.25, 0.35  # rad
_PUT_DOWN_TIME = 0.5  # s
_PUT_DOWN_LEAN = 0.35  # rad
_SLACK = 0.75 * BORNE  # knees that settle after a stop bear a little less than `BORNE` for a moment


def lean(tilt: Floats) -> float:
    """The angle between the torso and the vertical."""
    return math.acos(math.cos(tilt[0]) * math.cos(tilt[1]))


def is_seated(joint_positions: Floats, estimate: Estimate) -> bool:
    """Whether the robot is on its bottom, where straightening the legs would throw it on its back."""
    torso_to_level = from_euler(*estimate.tilt)
    soles = [rotate(torso_to_level, sole.position) for sole in soles_to_torso_of(joint_positions)]
    return min(z for _, _, z in soles) > -_SEATED_HEIGHT and sum(estimate.foot_loads) < _CARRIED_LOAD


def floor_slope(joint_positions: Floats, tilt: Floats) -> Floats:
    """The roll and pitch of the soles, on average, in the level frame."""
    left, right = soles_to_torso_of(joint_positions)
    x, y, z = rotate(from_euler(*tilt), add(left.rotation[2::3], right.rotation[2::3]))
    return math.atan2(-y, math.hypot(x, z)), math.atan2(x, z)


def is_slumped(joint_positions: Floats, tilt: Floats) -> bool:
    """Whether the torso, however far it leans, is above soles that are flat on the floor, as a limp V6 sags."""
    if not 0.0 < tilt[1] < _DEEPEST_SLUMP or abs(tilt[0]) > _STEEPEST_FLOOR:
        return False
    torso_to_level = from_euler(*tilt)
    for sole in soles_to_torso_of(joint_positions):
        (x, _, z), up = rotate(torso_to_level, sole.position), rotate(torso_to_level, sole.rotation[2::3])[2]
        if up < math.cos(_STEEPEST_FLOOR) or x > _BEHIND or z > -0.1:
            return False
    return True


def tuck(pitch: float, roll: float = 0.0, rates: Floats = (0.0, 0.0)) -> Floats:
    """The pose in which to land from this tilt. `rates` are those of roll and pitch."""
    roll, pitch = roll + _AIM * rates[0], pitch + _AIM * rates[1]
    if abs(roll) <= _SIDEWAYS * abs(pitch):
        return TUCK_FORWARD if pitch > 0.0 else TUCK_BACKWARD
    to_the_left = TUCK_LEFT_FORWARD if pitch > 0.0 else TUCK_LEFT_BACKWARD
    return to_the_left if roll < 0.0 else mirrored(to_the_left)


def fall_stiffnesses(elapsed: float) -> Floats:
    return _NECK_FIRST if elapsed < _NECK_TIME else _SOFT if elapsed <= FALL_TIME else (0.0,) * JOINT_COUNT


class Hazards:
    def __init__(self) -> None:
        self.falling = self.put_down = False
        self.lifted = self.hangs = False  # going by the cells alone, and by the knees too
        self._toppling = self._airborne = self._light = self._slack = self._carried = 0.0  # s

    def update(self, estimate: Estimate, fall_angle: float, meant: Floats = (0.0, 0.0)) -> None:
        """`meant` is the roll and pitch that a reflex has added on purpose."""
        (roll, pitch), (roll_rate, pitch_rate, _), dt = estimate.tilt, estimate.rates, estimate.dt
        roll, pitch = roll - meant[0], pitch - meant[1]
        now = math.hypot(roll, pitch)  # close to the lean at the angles that matter here
        coming = math.hypot(roll + _LOOKAHEAD * roll_rate, pitch + _LOOKAHEAD * pitch_rate)
        load = math.nan if estimate.support == UNKNOWN_SUPPORT else sum(estimate.foot_loads)
        self._toppling = self._toppling + dt if coming > fall_angle and now > fall_angle / 2 else 0.0
        self._airborne = self._airborne + dt if load < _AIRBORNE_LOAD else 0.0
        self._carried = self._carried + dt if load > _CARRIED_LOAD and now < _PUT_DOWN_LEAN else 0.0
        self._light = self._light + dt if load < _LIGHT_LOAD else 0.0
        # Legs that step in the air jerk at their knees, so a moment of load does not start the count again.
        slack = self._slack + (dt if estimate.servos.borne < _SLACK else -dt / 2.0)
        self._slack = clamp(slack, 0.0, self._light + _LIFT_TIME)
        # Cells that fell silent long before the knees went slack are dead, and the knees alone are less sure.
        needed = _LIFT_TIME * (2.0 if self._light - self._slack > _LIFT_TIME else 0.5)
        self.hangs = self._light >= _LIFT_TIME and (self.hangs or self._slack >= needed)
        self.falling = self._toppling > _FALL_CONFIRMED
        self.lifted = self._airborne >= _LIFT_TIME
        self.put_down = self._carried >= _PUT_DOWN_TIME
