"""Joint order, ranges and motors."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from nao_gait.numerics import interpolate

VOLTAGE = 21.6  # V, the battery's nominal


@dataclass(frozen=True)
class Motor:
    """A brushed DC motor and its gearbox."""

    motor_stall_torque: float  # N·m
    motor_rpm: float  # without load
    ratio: float

    @property
    def stall_torque(self) -> float:
        """N·m at the joint, before gear losses."""
        return self.motor_stall_torque * self.ratio

    @property
    def torque_constant(self) -> float:
        """N·m/A at the joint, before gear losses: at free speed the back EMF equals the supply."""
        return VOLTAGE / self.free_speed

    @property
    def free_speed(self) -> float:
        """rad/s at the joint, without load."""
        return self.motor_rpm * math.tau / 60.0 / self.ratio


@dataclass(frozen=True)
class Joint:
    name: str
    lower: float  # rad; the hands run from 0 (closed) to 1
    upper: float
    max_speed: float  # rad/s
    motor: Motor

    def on_right(self) -> Joint:
        """This left joint's twin. Roll and yaw axes keep their direction, so their ranges flip."""
        twin = replace(self, name="R" + self.name[1:])
        return replace(twin, lower=-self.upper, upper=-self.lower) if flips(self.name) else twin


def flips(name: str) -> bool:
    """Whether a mirrored pose negates this joint's angle."""
    return name.endswith(("Roll", "Yaw"))


LEG_ROLL_MOTOR = Motor(0.068, 8300, 201.3)
LEG_PITCH_MOTOR = Motor(0.068, 8300, 130.85)
_YAW_MOTOR = Motor(0.0143, 10700, 150.27)
_BEND_MOTOR = Motor(0.0143, 10700, 173.22)

_HEAD = (
    Joint("HeadYaw", -2.0856, 2.0856, 8.268, _YAW_MOTOR),
    Joint("HeadPitch", -0.6719, 0.5148, 7.194, _BEND_MOTOR),
)
_LEFT_ARM = (
    Joint("LShoulderPitch", -2.0856, 2.0856, 8.268, Motor(0.0224, 12700, 150.27)),
    Joint("LShoulderRoll", -0.3141, 1.3264, 7.194, _BEND_MOTOR),
    Joint("LElbowYaw", -2.0856, 2.0856, 8.268, _YAW_MOTOR),
    Joint("LElbowRoll", -1.5446, -0.035, 7.194, _BEND_MOTOR),
    Joint("LWristYaw", -1.8238, 1.8238, 24.62, Motor(0.0094, 8400, 50.61)),
)
# Where the maker gives the two legs slightly different ranges, these are the narrower ones.
_LEFT_LEG = (
    Joint("LHipYawPitch", -1.1452, 0.7407, 4.161, LEG_ROLL_MOTOR),
    Joint("LHipRoll", -0.3794, 0.7904, 4.161, LEG_ROLL_MOTOR),
    Joint("LHipPitch", -1.5358, 0.4839, 6.402, LEG_PITCH_MOTOR),
    Joint("LKneePitch", -0.0923, 2.1125, 6.402, LEG_PITCH_MOTOR),
    Joint("LAnklePitch", -1.1863, 0.9225, 6.402, LEG_PITCH_MOTOR),
    Joint("LAnkleRoll", -0.3977, 0.7689, 4.161, LEG_ROLL_MOTOR),
)
_LEFT_HAND = Joint("LHand", 0.0, 1.0, 8.33, Motor(0.0094, 8400, 36.24))

# LoLA's order. RHipYawPitch is absent: the left hip's motor drives it.
JOINTS: tuple[Joint, ...] = (
    *_HEAD,
    *_LEFT_ARM,
    *_LEFT_LEG,
    *(joint.on_right() for joint in _LEFT_LEG[1:]),
    *(joint.on_right() for joint in _LEFT_ARM),
    _LEFT_HAND,
    _LEFT_HAND.on_right(),
)
JOINT_NAMES = tuple(joint.name for joint in JOINTS)
JOINT_COUNT = len(JOINTS)
INDEX = {name: index for index, name in enumerate(JOINT_NAMES)}
LOWER = tuple(joint.lower for joint in JOINTS)
UPPER = tuple(joint.upper for joint in JOINTS)
MAX_SPEED = tuple(joint.max_speed for joint in JOINTS)
STOP_SLACK = 0.07  # rad by which a real joint may rest beyond these ranges: its stop lies 0.05 further, and gives

LEFT, RIGHT = 0, 1
SIDES = (LEFT, RIGHT)
OUTWARD = (1.0, -1.0)  # the sign of y on each side

LEGS = slice(INDEX["LHipYawPitch"], INDEX["RAnkleRoll"] + 1)  # the eleven leg motors


def _pair(name: str) -> tuple[int, int]:
    return INDEX["L" + name], INDEX["R" + name]


HIP_YAW_PITCH = INDEX["LHipYawPitch"]
HIP_ROLL, HIP_PITCH, KNEE = _pair("HipRoll"), _pair("HipPitch"), _pair("KneePitch")
ANKLE_PITCH, ANKLE_ROLL = _pair("AnklePitch"), _pair("AnkleRoll")
SHOULDER_PITCH, SHOULDER_ROLL = _pair("ShoulderPitch"), _pair("ShoulderRoll")
HEAD_YAW, HEAD_PITCH, HAND = INDEX["HeadYaw"], INDEX["HeadPitch"], _pair("Hand")
ARMS = tuple(slice(first, first + 4) for first in SHOULDER_PITCH)  # each side's shoulder and elbow joints
UPPER_BODY = tuple(joint for joint in range(JOINT_COUNT) if not LEGS.start <= joint < LEGS.stop)

# The maker's table of left ankle roll ranges in which the shells do not collide, by ankle pitch.
_ANKLE_PITCHES = (-1.189442, -0.840027, -0.700051, -0.449946, 0.100007, 0.349938, 0.922755)
_ANKLE_ROLL_LOW = (-0.049916, -0.179943, -0.397935, -0.397935, -0.397935, -0.397935, 0.0)
_ANKLE_ROLL_HIGH = (0.075049, 0.169995, 0.220086, 0.768992, 0.768992, 0.550477, 0.049916)
# Between these pitches, any roll smaller than this either way is inside the table.
ANKLE_CLEAR_PITCHES, ANKLE_CLEAR_ROLL = (_ANKLE_PITCHES[1], _ANKLE_PITCHES[5]), _ANKLE_ROLL_HIGH[1]


def ankle_roll_range(side: int, ankle_pitch: float) -> tuple[float, float]:
    """The ankle roll range that keeps the shells apart, interpolated linearly between the table's rows."""
    low = interpolate(ankle_pitch, _ANKLE_PITCHES, _ANKLE_ROLL_LOW)
    high = interpolate(ankle_pitch, _ANKLE_PITCHES, _ANKLE_ROLL_HIGH)
    return (low, high) if side == LEFT else (-high, -low)


# The maker's table of head pitch ranges in which the head clears the shoulders, by head yaw to either side.
_HEAD_YAWS = (0.0, 0.486074, 0.756077, 0.903033, 1.089958, 1.526988, 2.086017)
_HEAD_PITCH_LOW = (-0.671951, -0.671951, -0.548033, -0.479965, -0.430049, -0.330041, -0.449073)
_HEAD_PITCH_HIGH = (0.515047, 0.422021, 0.370010, 0.330041, 0.300022, 0.200015, 0.330041)


def head_pitch_range(head_yaw: float) -> tuple[float, float]:
    yaw = abs(head_yaw)
    return interpolate(yaw, _HEAD_YAWS, _HEAD_PITCH_LOW), interpolate(yaw, _HEAD_YAWS, _HEAD_PITCH_HIGH)
