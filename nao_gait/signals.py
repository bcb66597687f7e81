"""What flows between the stages. SI units and ROS axes: x forward, y left, z up.

Joint arrays follow `model.joints.JOINT_NAMES`, and pairs run left, right. The named tuples in the
chain make up the message `msg/Cycle.msg`, which describes each field.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nao_gait.coordinates import Attitude, Horizontal, OdometryPose, Rates, SolePose, Soles, TorsoPose
from nao_gait.named_tuples import Carrier, with_named_parts
from nao_gait.numerics import Floats
from nao_gait.planar import Pose
from nao_gait.problems import Cause, Problem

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
        """Where the foot is put down, relative to the other foot."""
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
    round_trip: float = 0.0  # s, of a network between the guard and LoLA, whose loss would freeze the robot
    sonar: ArrayLike | None = None  # m, left and right; infinite for no echo
    bumpers: ArrayLike | None = None  # whether pressed: the left foot's left and right one, and then the right foot's
    touch: ArrayLike | None = None  # whether touched, in the order of `model.senses.Touch`


class JointCommand(NamedTuple):
    """What the motors get in one cycle."""

    positions: Array  # rad, 25
    stiffnesses: Array  # 0 (limp) to 1, 25


class SensorHealth(NamedTuple):
    """What is wrong with a frame. A sensor that has failed has stand-ins for its values."""

    gyro_failed: bool = False
    accelerometer_failed: bool = False
    encoder_failed: bool = False
    cells_failed: bool = False
    yaw_gyro_failed: bool = False
    problem: int = Cause.NONE  # the back end's
    gap: float = 0.0  # s for which frames were missing before this one
    round_trip: float = 0.0  # the frame's
    hottest: int = 0  # the joint whose temperature the readings give

    @property
    def imu_failed(self) -> bool:
        return self.gyro_failed or self.accelerometer_failed


class Activity(NamedTuple):
    """What the commands have the robot do."""

    stiffnesses: Floats = (0.0,) * 25
    driven: bool = False  # it is on its feet, and its legs have been stiff for long enough to be where they are told
    stepping: bool = False


class Senses(NamedTuple):
    """What the robot feels of its surroundings."""

    sonar: Floats = (0.0, 0.0)  # as in a frame, but zero for one that is absent or silent
    bumpers: tuple[bool, ...] = (False,) * 4
    touch: tuple[bool, ...] = (False,) * 10


class _Readings(NamedTuple):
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


class Readings(Carrier, _Readings):
    """A sensor frame that has passed the gate: finite, complete and later than the one before."""

    records: ClassVar = {"health": SensorHealth, "activity": Activity, "senses": Senses}
    health, activity, senses = SensorHealth(), Activity(), Senses()


WORLD_RESET = Problem.of(Cause.MOTORS_TAKEN, "Gazebo's world was reset")
NAOQI_HAS_MOTORS = "NAOqi has the motors"
NO_DATA, GYRO, ACCELEROMETER, ENCODER = "no usable data from", "gyro", "accelerometer", "encoder"


@with_named_parts(
    tilt=Attitude, rates=Rates, odometry=OdometryPose, soles=Soles, com_velocity=Horizontal, capture_point=Horizontal
)
class _Estimate(NamedTuple):
    dt: float
    tilt: Attitude
    rates: Rates  # about the torso's axes
    foot_loads: Floats
    centres_of_pressure: Floats  # left x, y, right x, y, each in its sole's frame
    support: int
    odometry: OdometryPose  # of the torso
    velocity: Floats  # x, y and yaw, in the heading frame
    # These are in the level frame, from the centre of mass.
    soles: Soles = Soles(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    com_velocity: Horizontal = Horizontal(0.0, 0.0)
    zmp: Floats = (0.0, 0.0)
    capture_point: Horizontal = Horizontal(0.0, 0.0)


class Floor(NamedTuple):
    """The slope under the feet, in the level frame: the roll and pitch of a sole that lies flat on it."""

    roll: float = 0.0
    pitch: float = 0.0


_TYPICAL_SOFTNESS = (0.8, 1.4)  # one robot's varies by a fifth with the way that it walks


class ServoState(NamedTuple):
    """What has been learnt of this robot's legs. The defaults are a typical robot's."""

    delay: float = 0.048  # s from a command to the motion
    softness: float = 1.0  # how far the knees give under the weight, against a typical robot's
    strength: float = 1.0  # how briskly the weaker leg moves, against its own best
    weakest: int = 0  # the joint that falls shortest
    borne: float = 0.0  # share of the robot's weight that bends the knees

    @property
    def slack(self) -> float:
        """By how much it is softer than the robots for which the walk was made; 0 for those."""
        return max(self.softness - _TYPICAL_SOFTNESS[1], 0.0)

    @property
    def harshness(self) -> float:
        """By how much it is stiffer than those robots; 0 for them."""
        return max(_TYPICAL_SOFTNESS[0] - self.softness, 0.0)

    def need(self, relief: float) -> float:
        """The share that this robot needs of a correction which makes up for a typical one's give."""
        return max(1.0 - relief * self.harshness, 0.3)


class Diagnosis(NamedTuple):
    """The fields of up to four of `findings.Finding`, the gravest first. An empty place has the fault 0."""

    faults: tuple[int, ...] = (0,) * 4
    parts: tuple[int, ...] = (0,) * 4
    sizes: Floats = (0.0,) * 4
    stops: tuple[bool, ...] = (False,) * 4


class Estimate(Carrier, _Estimate):
    """The robot's state in one cycle."""

    records: ClassVar = {"floor": Floor, "servos": ServoState, "diagnosis": Diagnosis}
    floor, servos, diagnosis = Floor(), ServoState(), Diagnosis()

    @classmethod
    def at_rest(cls, dt: float) -> Estimate:
        """Upright and still, with no load felt; for running a generator without a robot."""
        tilt, rates, odometry = Attitude(0.0, 0.0), Rates(0.0, 0.0, 0.0), OdometryPose(0.0, 0.0, 0.0, 0.0)
        return cls(dt, tilt, rates, (0.0, 0.0), (0.0,) * 4, BOTH_FEET, odometry, STILL)


@with_named_parts(torso=TorsoPose, left_sole=SolePose, right_sole=SolePose)
class _Stride(NamedTuple):
    torso: TorsoPose
    left_sole: SolePose
    right_sole: SolePose
    planned_loads: Floats  # share of the robot's weight on each foot
    landing_foot: int = NO_FOOT


class CalmState(NamedTuple):
    """How far the walk has gone from its brisk form to its calm one."""

    share: float = 0.0
    straightness: float = 0.0  # share of the knees' give that rising has taken away, as bent knees are springs


class Stride(Carrier, _Stride):
    """Where a generator wants the torso and soles, in the walk frame: on the ground, between the feet."""

    records: ClassVar = {"calm": CalmState}
    calm = CalmState()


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
    PLAYING = "playing"
    CROUCHING = "crouching"
    SITTING = "sitting"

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


CHEST_PRESSED = Problem.of(Cause.CHEST_BUTTON, "the chest button was pressed")
HEAD_HELD = Problem.of(Cause.HEAD_SENSORS, "the head sensors were held")
BUTTONS: dict[int, str] = {button.cause: button for button in (CHEST_PRESSED, HEAD_HELD)}
NO_FRAMES = "no sensor frames are arriving"
TRY_AGAIN = "try again in a moment"  # ends a reason that is usual, and soon over, while the nodes start


class Answer(NamedTuple):
    """The outcome of a call such as `wake`, `stop` or `move_joints`."""

    accepted: bool
    reason: str


# What goes before the names of each signal's fields in the Cycle message.
CYCLE_PREFIXES: dict[Any, str] = {
    Readings: "",
    SensorHealth: "health_",
    Activity: "activity_",
    Senses: "senses_",
    Estimate: "",
    Floor: "floor_",
    ServoState: "servos_",
    Diagnosis: "finding_",
    Stride: "",
    CalmState: "calm_",
    Hold: "hold_",
    Overlay: "overlay_",
    Legs: "ik_",
}
