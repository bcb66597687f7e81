"""The stage before the generator: decides whether the robot may walk, and moves it when it may not."""

from __future__ import annotations

import math

from nao_gait.gait import GENERATORS
from nao_gait.gait.limits import limit_speed
from nao_gait.model.joints import JOINT_COUNT, LEGS
from nao_gait.model.poses import CROUCH, STAND, TUCK_BACKWARD, TUCK_FORWARD
from nao_gait.numerics import Floats, clamp
from nao_gait.parameters import Parameters
from nao_gait.safety.requests import Requests
from nao_gait.safety.transition import Transition, travel_time
from nao_gait.signals import STILL, Answer, Estimate, Hold, Mode, Readings, Status, Stride, Velocity

_MAX_WAKE_TILT = 0.6  # rad
_STILL_TIME = 0.35  # s of holding the pose on waking, in which the gyro's bias is measured
_RELEASE_TIME = 0.5  # s over which the motors let go
_FALL_LOOKAHEAD = 0.1  # s
_FALL_STIFFNESS = 0.2
_FALL_TIME = 1.0  # s from the start of a fall until the robot lies still
_MAX_MISSED_LANDINGS = 4
_STOP_TIMEOUT = 10.0  # s; the gentlest braking from the highest speed takes 6

_MOTORS_OFF = (Mode.LIMP, Mode.FALLEN)
_ON_FEET = (Mode.STANDING, Mode.WALKING, Mode.STOPPING)


class Supervisor:
    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._mode, self._reason, self._time_in_mode = Mode.LIMP, "not woken yet", 0.0
        self._requests = Requests()
        self._hold = Transition(STAND, 1.0)
        self._latest: tuple[Readings, Estimate] | None = None
        self._wake_pending = False
        self._rest_reason = ""  # set while a stop is to end in a rest
        self._new_generator()

    @property
    def status(self) -> Status:
        return Status(self._mode, self._reason, self._requests.current, self._generator.velocity)

    def request(self, velocity: Velocity) -> bool:
        """Offer a velocity request. False if it is dropped for not being finite."""
        return self._requests.offer(velocity)

    def wake(self) -> Answer:
        if self._latest is None:
            self._wake_pending = True
            return Answer(True, "waking with the first sensor frame")
        readings, estimate = self._latest
        if readings.takeover or readings.fault:
            return Answer(False, f"cannot wake: {readings.takeover or readings.fault}")
        if self._mode is Mode.FALLING or _lean(estimate.tilt) > _MAX_WAKE_TILT:
            degrees = math.degrees(_lean(estimate.tilt))
            return Answer(False, f"cannot wake: the robot is lying down, {degrees:.0f}° from upright")
        self._rest_reason = ""
        if self._mode not in (*_MOTORS_OFF, Mode.RESTING):
            return Answer(True, "already awake")
        pose = readings.applied_positions
        self._new_generator()
        self._hold = Transition(pose, 1.0)
        self._hold.start(pose, 0.0, travel_time(pose, STAND, self.parameters.supervisor.pose_speed), _STILL_TIME)
        self._enter(Mode.WAKING, "asked to wake")
        return Answer(True, "waking")

    def rest(self, reason: str = "asked to rest") -> Answer:
        self._wake_pending = False
        if self._mode in (*_MOTORS_OFF, Mode.FALLING, Mode.RESTING):
            return Answer(True, f"already {self._mode.value}")
        if self._mode in (Mode.WALKING, Mode.STOPPING):
            self._rest_reason = self._rest_reason or reason
            self._enter(Mode.STOPPING, self._rest_reason)
        else:
            self._crouch(reason)
        return Answer(True, "resting")

    def stop(self, reason: str = "asked to stop") -> Answer:
        self._requests.block()
        if self._mode is Mode.WALKING:
            self._enter(Mode.STOPPING, reason)
        return Answer(True, "stopping" if self._mode is Mode.STOPPING else "not walking")

    def step(self, readings: Readings, estimate: Estimate) -> tuple[Stride, Hold]:
        self._latest = readings, estimate
        self._time_in_mode += readings.dt
        self._requests.advance(readings.dt, self.parameters.supervisor.command_timeout)
        if self._wake_pending:
            self._wake_pending = False
            if not (answer := self.wake()).accepted:
                self._reason = answer.reason
        self._watch(readings, estimate)
        self._proceed()
        self._hold.advance(readings.dt)
        request = self._requests.current if self._mode is Mode.WALKING else STILL
        stride = self._generator.step(estimate, limit_speed(request, self.parameters.limits), self.parameters)
        return stride, Hold(self._hold.pose, self._hold.share, self._stiffnesses(readings))

    def _watch(self, readings: Readings, estimate: Estimate) -> None:
        """Changes of mode that danger forces."""
        if self._mode in (*_MOTORS_OFF, Mode.FALLING):
            return
        (roll, pitch), (roll_rate, pitch_rate, _) = estimate.tilt, estimate.rates
        coming = (roll + _FALL_LOOKAHEAD * roll_rate, pitch + _FALL_LOOKAHEAD * pitch_rate)
        if readings.takeover:
            self._new_generator()
            self._enter(Mode.LIMP, f"the guard took over: {readings.takeover}")
        elif self._mode is not Mode.RESTING and _lean(coming) > self.parameters.supervisor.fall_angle:
            self._new_generator()
            self._hold = Transition(TUCK_FORWARD if coming[1] > 0.0 else TUCK_BACKWARD, 1.0)
            self._enter(Mode.FALLING, f"tilted {math.degrees(_lean(estimate.tilt)):.0f}° and toppling")
        elif readings.fault:
            self.rest(readings.fault)
        elif self._mode is Mode.WALKING and self._generator.missed_landings >= _MAX_MISSED_LANDINGS:
            self.stop("the swing foot does not land")

    def _proceed(self) -> None:
        """The ordinary changes of mode."""
        mode, wanted = self._mode, self._requests.current != STILL
        if mode is Mode.WAKING and self._hold.overtime >= 0.0:
            self._enter(Mode.STANDING, "awake")
        elif mode is Mode.STANDING and self._generator_name != self.parameters.gait.generator:
            self._new_generator()
        elif mode in (Mode.STANDING, Mode.STOPPING) and wanted and not self._rest_reason:
            self._enter(Mode.WALKING, "following the request")
        elif mode is Mode.WALKING and not wanted:
            self._enter(Mode.STOPPING, "the request is zero or has expired")
        elif mode is Mode.STOPPING and self._generator.standing:
            if self._rest_reason:
                self._crouch(self._rest_reason)
            else:
                self._enter(Mode.STANDING, self._reason)
        elif mode is Mode.STOPPING and self._time_in_mode > _STOP_TIMEOUT:
            self._crouch("the gait did not come to a stand")
        elif mode is Mode.RESTING and self._hold.overtime >= _RELEASE_TIME:
            self._enter(Mode.LIMP, self._reason)
        elif mode is Mode.FALLING and self._time_in_mode > _FALL_TIME:
            self._enter(Mode.FALLEN, "fell")

    def _stiffnesses(self, readings: Readings) -> Floats:
        p = self.parameters.supervisor
        if self._mode in _MOTORS_OFF:
            return (0.0,) * JOINT_COUNT
        if self._mode is Mode.FALLING:
            return (_FALL_STIFFNESS,) * JOINT_COUNT
        left = clamp(1.0 - self._hold.overtime / _RELEASE_TIME, 0.0, 1.0) if self._mode is Mode.RESTING else 1.0
        stiffnesses = [left * p.upper_stiffness] * JOINT_COUNT
        stiffnesses[LEGS] = [left * p.leg_stiffness] * (LEGS.stop - LEGS.start)
        return tuple(stiffnesses)

    def _crouch(self, reason: str) -> None:
        self._rest_reason = ""
        self._hold.start(CROUCH, 1.0, travel_time(STAND, CROUCH, self.parameters.supervisor.pose_speed))
        self._enter(Mode.RESTING, reason)

    def _new_generator(self) -> None:
        self._generator_name = self.parameters.gait.generator
        self._generator = GENERATORS[self._generator_name](self.parameters)

    def _enter(self, mode: Mode, reason: str) -> None:
        if mode is not self._mode:
            self._time_in_mode = 0.0
        self._mode, self._reason = mode, reason


def _lean(tilt: Floats) -> float:
    """The angle between the torso and the vertical."""
    return math.acos(math.cos(tilt[0]) * math.cos(tilt[1]))
