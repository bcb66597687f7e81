"""What flows between the stages. SI units and ROS axes: x forward, y left, z up.

Joint arrays follow `model.joints.JOINT_NAMES`, and pairs run left, right. The named tuples in the
chain make up the message `msg/Cycle.msg`, which describes each field.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nao_gait.numerics import Floats
from nao_gait.planar import Pose

Array = NDArray[np.float64]

NO_FOOT = -1  # beside model.joints.LEFT and RIGHT
BOTH_FEET = 2
UNKNOWN_SUPPORT = 3  # the force cells give no usable data


class Velocity(NamedTuple):
    """A walking velocity in m/s and rad/s. Zero means stand."""

    x: float = 0.0
    y: float = 0.0
    yaw: float = 0.0


STILL = Velocity()


class Footstep(NamedTuple):
    """Where a sole lands, in the frame of the other sole. Beside it is (0, ±`gait.stance_width`, 0)."""

    side: int  # LEFT or RIGHT, from model.joints
    x: float
    y: float
    yaw: float = 0.0

    @property
    def pose(self) -> Pose:
        return Pose(self.x, self.y, self.yaw)


@dataclass(frozen=True)
class SensorFrame:
    """One cycle's raw sensors, as lists or arrays."""

    time: float  # s, from any fixed origin
    gyro: ArrayLike  # rad/s
    acceleration: ArrayLike  # m/s²; (0, 0, +9.81) upright
    foot_forces: ArrayLike  # N, 2 × 4: each foot's front left, front right, rear left, rear right
    joint_positions: ArrayLike  # rad, 25
    joint_temperatures: ArrayLike | None = None  # °C, 25
    battery: float | None = None  # charge, 0 to 1
    joint_stiffnesses: ArrayLike | None = None  # 25, from 0 to 1, as the robot reports them
    physical: bool = False  # whether it comes from a physical robot, which gets the cautious limits


class JointCommand(NamedTuple):
    """What the motors get in one cycle."""

    positions: Array  # rad, 25
    stiffnesses: Array  # 0 (limp) to 1, 25


class Readings(NamedTuple):
    """A sensor frame that has passed the gate: finite, complete and later than the one before."""

    dt: float
    gyro: Floats
    acceleration: Floats
    foot_forces: Floats
    joint_positions: Floats
    applied_positions: Floats
    feet_felt: bool = True
    temperature: float = math.nan
    battery: float = math.nan
    stiff: bool = False
    fault: str = ""
    takeover: str = ""


# A fault that begins so names a sensor, whose values in the readings are then the guard's stand-ins.
WORLD_RESET = "Gazebo's world was reset"  # which moves the joints, and ignores commands until one is limp
NAOQI_HAS_MOTORS = "NAOqi has the motors"  # begins a problem in which the same holds
NO_DATA, GYRO, ACCELEROMETER, ENCODER = "no usable data from", "gyro", "accelerometer", "encoder"


def imu_is_replaced(readings: Readings) -> bool:
    """If so, the acceleration is the vertical as the guard knows it from the legs, and needs no filter."""
    return bool(readings.fault) and any(f"{NO_DATA} the {part}" in readings.fault for part in (GYRO, ACCELEROMETER))


class Estimate(NamedTuple):
    """The robot's state in one cycle."""

    dt: float
    tilt: Floats  # roll, pitch
    rates: Floats  # about the torso's x, y and z
    foot_loads: Floats
    centres_of_pressure: Floats  # left x, y, right x, y, each in its sole's frame
    support: int
    odometry: Floats  # x, y, height and heading of the torso
    velocity: Floats  # x, y and yaw, in the heading frame
    # These are in the level frame, from the centre of mass.
    soles: Floats = (0.0,) * 6  # left and right x, y, z
    com_velocity: Floats = (0.0, 0.0)
    zmp: Floats = (0.0, 0.0)
    capture_point: Floats = (0.0, 0.0)


class Stride(NamedTuple):
    """Where a generator wants the torso and soles, in the walk frame: on the ground, between the feet."""

    torso: Floats  # x, y, z, roll, pitch; the inverse kinematics decides yaw
    left_sole: Floats  # x, y, z, roll, pitch, yaw
    right_sole: Floats
    planned_loads: Floats  # share of the robot's weight on each foot
    landing_foot: int = NO_FOOT


class Hold(NamedTuple):
    """The supervisor's say over the joints: a pose that takes `share` of the walk's place."""

    positions: Floats
    share: float
    stiffnesses: Floats


class Overlay(NamedTuple):
    """What is laid over the walk and the hold, joint by joint."""

    positions: Floats = (0.0,) * 25  # the user's head, arms and hands
    shares: Floats = (0.0,) * 25  # of each joint that the user has
    offsets: Floats = (0.0,) * 11  # added to the walk's leg angles


NO_OVERLAY = Overlay()


class Legs(NamedTuple):
    """The inverse kinematics' answer."""

    angles: Floats  # the eleven leg motors, in joint-array order
    torso_yaw: float  # what was given up: rad in the targets' frame
    reachable: bool

    @property
    def left(self) -> Floats:
        return self.angles[:6]

    @property
    def right(self) -> Floats:
        return self.angles[:1] + self.angles[6:]


class Targets(NamedTuple):
    """Joint targets on their way to the guard."""

    positions: Floats
    stiffnesses: Floats


class Mode(str, Enum):
    LIMP = "limp"
    WAKING = "waking"
    STANDING = "standing"
    WALKING = "walking"
    STOPPING = "stopping"
    RESTING = "resting"
    LIFTED = "lifted"
    FALLING = "falling"
    FALLEN = "fallen"
    GETTING_UP = "getting_up"
    STIFF = "stiff"

    __hash__ = str.__hash__  # Enum's own is slow, and the supervisor looks modes up in each cycle


class Strategy(str, Enum):
    """What keeps the robot up in one plane, from the mildest."""

    ANKLE = "ankle"
    COMBINED = "combined"  # ankles and hips
    STEP = "step"


class BalanceStatus(NamedTuple):
    """A margin is how many metres further the capture point may go before that strategy fails; a step's is negative."""

    sagittal: Strategy
    sagittal_margin: float
    lateral: Strategy
    lateral_margin: float


class Status(NamedTuple):
    mode: Mode
    reason: str  # why the robot is in this mode
    requested: Velocity  # the request in force
    applied: Velocity  # what the running step makes of it


CHEST_PRESSED, HEAD_HELD = "the chest button was pressed", "the head sensors were held"
NO_FRAMES = "no sensor frames are arriving"
TRY_AGAIN = "try again in a moment"  # ends a reason that is usual, and soon over, while the nodes start


class Answer(NamedTuple):
    """The outcome of a call such as `wake`, `stop` or `move_joints`."""

    accepted: bool
    reason: str


# What goes before the names of each signal's fields in the Cycle message.
CYCLE_PREFIXES: dict[Any, str] = {
    Readings: "",
    Estimate: "",
    Stride: "",
    Hold: "hold_",
    Overlay: "overlay_",
    Legs: "ik_",
}
