"""A minute of cautious motion on a square metre, chosen for what it reveals about the robot."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from nao_gait.gait.limits import limit_speed
from nao_gait.numerics import wrap_angle
from nao_gait.parameters import SPECS, Parameters, files
from nao_gait.planar import Pose
from nao_gait.signals import STILL, Mode, Velocity
from nao_gait.walker import Walker


class _Leg(NamedTuple):
    seconds: float
    velocity: Velocity = STILL
    roll: float = 0.0  # rad to lean aside, and rad that are added to the forward lean
    pitch: float = 0.0


# With both soles flat, the legs know the torso's tilt, and so the gyro's scale about x and y.
_SWAYS = (_Leg(1.0, roll=0.07), _Leg(1.7, roll=-0.07), _Leg(1.0), _Leg(1.5, pitch=-0.12), _Leg(1.6))
# Reversals make the weight visit every force cell, and load each gear both ways.
_TO_AND_FRO = (
    _Leg(1.4, Velocity(-0.12)), _Leg(2.3, Velocity(0.2)), _Leg(2.3, Velocity(-0.12)),
    _Leg(1.5, Velocity(y=0.1)), _Leg(2.8, Velocity(y=-0.1)), _Leg(1.7, Velocity(y=0.1)),
)  # fmt: skip
# In a slow turn the feet hardly slip, which gives the scale about z. More than half a turn would wind up a cable.
_LEFT, _RIGHT, _MOST_TURN = Velocity(yaw=0.6), Velocity(yaw=-0.6), 2.9
# The second half faces the other way, so that a drift which the odometry misses takes the robot back again.
_LEGS = (
    _Leg(1.0), *_SWAYS,
    *_TO_AND_FRO, _Leg(5.0, _RIGHT), _Leg(10.0, _LEFT),
    *_TO_AND_FRO, _Leg(10.0, _RIGHT), _Leg(5.0, _LEFT), _Leg(2.0),
)  # fmt: skip
_ENDS = tuple(accumulate(leg.seconds for leg in _LEGS))
SECONDS = _ENDS[-1]
_HOMING, _HOMING_IN_A_TURN = 0.2, 0.7  # m/s towards the start for each m away from it
_FENCE, _LOST = 0.25, 0.36  # m from the start, beyond which it only walks back, and gives up
_PATIENCE = 4.0  # s for which it may stand when it should walk
# The gyro is measured against a sole that keeps its place. Firm gains and wide steps rock it onto an edge, to pivot.
_GENTLE = {
    "posture.hip_pitch_kp": 0.3, "posture.hip_pitch_kd": 0.03, "posture.ankle_pitch_kp": 0.16, "posture.knee_kd": 0.0,
    "reactive.widening": 0.0, "reactive.swing_out": 0.0, "swing.yaw_lead": 0.0,
    "posture.hip_roll_kp": 0.28, "posture.hip_roll_kd": 0.018,
    "calm.share": 0.0,  # bent knees show the servos' give
}  # fmt: skip
_GENTLE_RATE_FILTER = 0.02  # s


def cautious(parameters: Parameters) -> Parameters:
    """With no limit above that of an untried robot."""
    return _at_most(parameters, files.cautious_limits())


def _gentle(parameters: Parameters) -> Parameters:
    if parameters.gait.generator != "reactive":
        return parameters
    rate_filter = max(parameters.posture.rate_filter, _GENTLE_RATE_FILTER)
    return _at_most(parameters, _GENTLE).updated({"posture.rate_filter": rate_filter})


def _at_most(parameters: Parameters, limits: dict[str, float]) -> Parameters:
    values = parameters.values()
    return parameters.updated({name: min(limit, float(values[name])) for name, limit in limits.items()})


class CalibrationWalk:
    """For a walker that stands."""

    def __init__(self, walker: Walker) -> None:
        self._walker, self._stance = walker, walker.parameters.gait
        self.trouble = ""  # why it cannot go on
        self._last_step = 0.0  # s, when the robot last did what it was asked
        self._start, self._leg = self._pose.point, _LEGS[0]
        self._heading, self._turned = self._pose.yaw, 0.0
        walker.parameters = _gentle(cautious(walker.parameters)).updated({"stand.cool": False})

    def request(self, time: float) -> Velocity:
        """At so many s into the walk. It also sets the walker's lean."""
        leg = next((leg for leg, end in zip(_LEGS, _ENDS) if time < end), _LEGS[-1])
        if (leg.roll, leg.pitch) != (self._leg.roll, self._leg.pitch):
            low, _ = SPECS["gait.lean"].bounds or (0.0, 0.0)
            self._walker.set_parameters({"gait.side_lean": leg.roll or self._stance.side_lean,
                                         "gait.lean": max(self._stance.lean + leg.pitch, low)})  # fmt: skip
        self._leg, home, limits = leg, self._pose.local(self._start), self._walker.parameters.limits
        self._turned += wrap_angle(self._pose.yaw - self._heading)
        self._heading, is_walking = self._pose.yaw, self._walker.status.mode is Mode.WALKING
        if leg.velocity.yaw * self._turned > 0.0 and abs(self._turned) > _MOST_TURN:
            leg = leg._replace(velocity=STILL)
        if leg.velocity == STILL or is_walking:
            self._last_step = time
        if time - self._last_step > _PATIENCE:
            self.trouble = self._walker.status.reason
        elif home.length > _LOST:
            self.trouble = "the robot drifts, and does not come back to where it began"
        if leg.velocity == STILL or self.trouble:
            return STILL
        if home.length > _FENCE:
            return limit_speed(Velocity(home.x, home.y), limits)
        # A loose robot may take its slow way home for blocked. It then stands, but a plain turn sets it off again.
        homing = home * (_HOMING_IN_A_TURN if leg.velocity.yaw else _HOMING) * is_walking
        return limit_speed(Velocity(leg.velocity.x + homing.x, leg.velocity.y + homing.y, leg.velocity.yaw), limits)

    @property
    def _pose(self) -> Pose:
        assert self._walker.estimate
        x, y, _, heading = self._walker.estimate.odometry
        return Pose(x, y, heading)
