"""The stage before the generator: decides whether the robot may walk, and moves it when it may not."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice
from typing import Any

from nao_gait.estimation.scene import Scene
from nao_gait.gait.driver import GaitDriver
from nao_gait.gait.generator import Request
from nao_gait.gait.goals import FootstepGoal, Goal, Outcome
from nao_gait.gait.pose_goal import PoseGoal
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import JOINT_COUNT, LEGS
from nao_gait.model.poses import CROUCH, STAND, crouch_on
from nao_gait.numerics import Floats, clamp
from nao_gait.parameters import Parameters
from nao_gait.planar import Pose
from nao_gait.safety.hazards import FALL_TIME, Hazards, fall_stiffnesses, is_seated, lean, tuck
from nao_gait.safety.health import Health
from nao_gait.safety.requests import Requests
from nao_gait.safety.transition import Transition, travel_time
from nao_gait.signals import STILL, Answer, Estimate, Footstep, Hold, Mode, Readings, Status, Stride, Velocity

_MAX_WAKE_LEAN = 0.6  # rad
_STILL_TIME = 0.35  # s of holding the pose on waking, in which the gyro's bias is measured
_RELEASE_TIME = 0.5  # s over which the motors let go
_LIFTED_MOVE = 0.08  # s for the legs to go from mid-step to the stand
_PUT_DOWN_MOVE = 0.8  # s for the balance control to come back, and for hands to let go
_MAX_MISSED_LANDINGS = 4
_MAX_ORDERS = 1000  # between two frames
_SHOWN_STEPS = 10
_FARTHEST_GOAL = 100.0  # m
_STOP_TIMEOUT = 10.0  # s; the gentlest braking from the highest speed takes 6

_MOTORS_OFF = (Mode.LIMP, Mode.FALLEN)
_STEPPING = (Mode.WALKING, Mode.STOPPING)
_AT_CALL = (Mode.STANDING, *_STEPPING)


@lru_cache(maxsize=4)
def _stiffnesses(legs: float, rest: float) -> Floats:
    return tuple(legs if LEGS.start <= index < LEGS.stop else rest for index in range(JOINT_COUNT))


class Supervisor:
    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._mode, self._reason, self._time_in_mode = Mode.LIMP, "not woken yet", 0.0
        self._requests, self._hazards, self._health = Requests(), Hazards(), Health()
        self._hold = Transition(STAND, 1.0)
        self.latest: tuple[Readings, Estimate] | None = None
        self.output: tuple[Stride, Hold, Parameters] | None = None  # of the latest cycle, with what it went by
        self.orders: list[tuple[str, Any]] = []  # the calls that came before that cycle, for a recording
        self._orders: deque[tuple[str, Any]] = deque(maxlen=_MAX_ORDERS)
        self._wake_pending = self._overruled = False
        self._rest_reason = ""  # set while a stop is to end in a rest
        self.gait = GaitDriver(parameters)
        self._proceed = {
            Mode.WAKING: self._while_waking,
            Mode.STANDING: self._while_standing,
            Mode.WALKING: self._while_walking,
            Mode.STOPPING: self._while_stopping,
            Mode.RESTING: self._while_resting,
            Mode.LIFTED: self._while_lifted,
            Mode.FALLING: self._while_falling,
        }

    @property
    def slowed_by(self) -> str:
        return self._health.slowed_by

    @property
    def status(self) -> Status:
        slowed = self._mode is Mode.WALKING and self.slowed_by
        reason = f"{self._reason}, slowed by {slowed}" if slowed else self._reason
        return Status(self._mode, reason, self._requests.current, self.gait.generator.velocity)

    @property
    def footsteps(self) -> list[Footstep]:
        """The running step, and those that are planned after it."""
        planned, goal = self.gait.generator.footsteps, self._requests.goal
        return [*planned[:1], *islice(goal.waiting, _SHOWN_STEPS)] if isinstance(goal, FootstepGoal) else planned

    def request(self, velocity: Velocity) -> bool:
        """Offer a velocity request. False if it is dropped for not being finite."""
        if accepted := self._requests.offer(velocity):
            self._orders.append(("request", self._requests.latest))
        return accepted

    def walk_to(self, x: float, y: float, yaw: float) -> PoseGoal:
        """To this pose in the robot's present frame."""
        try:
            relative = Pose(float(x), float(y), float(yaw))
        except (TypeError, ValueError, OverflowError):
            relative = Pose(math.nan)
        usable = math.hypot(relative.x, relative.y) <= _FARTHEST_GOAL and abs(relative.yaw) <= math.tau
        goal = PoseGoal(Scene(*self.latest).torso if self.latest else Pose(), relative if usable else Pose())
        if not usable:
            goal.end(
                Outcome.REFUSED, f"a goal must be finite, within {_FARTHEST_GOAL:.0f} m, and its yaw within ±2π rad"
            )
        self._pursue(goal, ("walk_to", relative))
        return goal

    def walk_footsteps(self, steps: Iterable[Any]) -> FootstepGoal:
        goal = self.gait.footstep_goal(steps, self.parameters)
        self._pursue(goal, ("walk_footsteps", list(goal.waiting)))
        return goal

    def cancel(self) -> None:
        """The goal in force, if any."""
        if self._requests.goal:
            self._requests.goal.cancel()

    def _pursue(self, goal: Goal, order: tuple[str, Any]) -> None:
        """A goal that is refused leaves the one in force alone."""
        if self._mode not in _AT_CALL or self._rest_reason:
            goal.end(Outcome.REFUSED, f"cannot walk while {self._mode.value}: {self._reason}")
        elif self.gait.name != self.parameters.gait.generator:
            goal.end(Outcome.REFUSED, "a change of generator is waiting for a stand")
        if not goal.done:
            self._orders.append(order)
            self._requests.pursue(goal)

    def wake(self) -> Answer:
        self._orders.append(("wake", None))
        if self.latest is None:
            self._wake_pending = True
            return Answer(True, "waking with the first sensor frame")
        readings, estimate = self.latest
        if objection := self._objection(readings, estimate):
            if self._mode in _MOTORS_OFF:
                self._reason = f"cannot wake: {objection}"
            return Answer(False, f"cannot wake: {objection}")
        self._rest_reason = ""
        if self._mode not in (*_MOTORS_OFF, Mode.RESTING):
            return Answer(True, "already awake")
        pose = readings.applied_positions
        self.gait.restart(self.parameters)
        self._hold = Transition(pose, 1.0)
        self._hold.start(pose, 0.0, travel_time(pose, STAND, self.parameters.supervisor.pose_speed), _STILL_TIME)
        self._enter(Mode.WAKING, "asked to wake")
        return Answer(True, "waking")

    def rest(self, reason: str = "asked to rest") -> Answer:
        self._orders.append(("rest", None))
        self._wake_pending = False
        self._requests.drop_goal(reason)
        if self._mode in (*_MOTORS_OFF, Mode.FALLING, Mode.RESTING):
            return Answer(True, f"already {self._mode.value}")
        if self._mode in _STEPPING:
            self._rest_reason = self._rest_reason or reason
            self._enter(Mode.STOPPING, self._rest_reason)
        else:
            self._crouch(reason)
        return Answer(True, "resting")

    def stop(self, reason: str = "asked to stop") -> Answer:
        self._orders.append(("stop", None))
        self._requests.block()
        self._requests.drop_goal(reason)
        if self._mode is Mode.WALKING:
            self._enter(Mode.STOPPING, reason)
        return Answer(True, "stopping" if self._mode is Mode.STOPPING else "not walking")

    def step(self, readings: Readings, estimate: Estimate) -> tuple[Stride, Hold]:
        p, self.latest = self.parameters, (readings, estimate)
        self.orders = list(self._orders)
        if self._requests.goal and self._requests.goal.done:  # its owner can end it without telling us
            self.orders.append(("cancel", None))
        self._time_in_mode += readings.dt
        self._requests.advance(readings.dt, p.supervisor.command_timeout)
        self._hazards.update(estimate, p.supervisor.fall_angle, self.gait.balance.lean)
        self._health.update(readings, p.supervisor)
        if self._wake_pending:
            self._wake_pending = False
            self.wake()
        if readings.takeover or self._overruled:
            self._follow_guard(readings)
        elif self._mode not in _MOTORS_OFF:
            if self._hazards.falling or self._hazards.lifted or readings.fault or self._health.must_rest:
                self._react(readings, estimate)
            self._proceed[self._mode]()
        elif self.gait.name != p.gait.generator:
            self.gait.restart(p)
        self._hold.advance(readings.dt)
        request: Request = STILL
        if self._mode is Mode.WALKING and self._requests.goal:
            request = self._follow_goal(self._requests.goal, readings, estimate)
        elif self._mode is Mode.WALKING:
            request = self.gait.limited(self._requests.current, p, self._health.speed_share)
        stride = self.gait.step(estimate, request, p, self._mode in _AT_CALL)
        hold = Hold(self._hold.pose, self._hold.share, self._stiffness())
        self.output = stride, hold, p
        self._orders.clear()  # the calls that it made itself are no orders
        return stride, hold

    def _follow_goal(self, goal: Goal, readings: Readings, estimate: Estimate) -> Request:
        request = self.gait.pursue(goal, (readings, estimate), self.parameters, self._health.speed_share)
        if goal.done:
            self._enter(Mode.STANDING if self.gait.generator.standing else Mode.STOPPING, goal.reason)
        return request

    def _objection(self, readings: Readings, estimate: Estimate) -> str:
        if readings.takeover:
            return f"the guard is crouching the robot: {readings.takeover}"
        if self._mode is Mode.FALLING or lean(estimate.tilt) > _MAX_WAKE_LEAN:
            return f"the robot is lying down, {math.degrees(lean(estimate.tilt)):.0f}° from upright"
        if is_seated(readings.joint_positions, estimate):
            return "the robot sits on its bottom; put it on its feet, crouching"
        return readings.fault or self._health.cannot_wake

    def _follow_guard(self, readings: Readings) -> None:
        """While the guard has the robot, ask for limp: that is its sign that the walk will not just go on."""
        if not self._overruled:
            self.gait.restart(self.parameters)
            self._reason = f"the guard took over: {readings.takeover}"
        self._overruled = bool(readings.takeover)
        self._enter(Mode.RESTING if readings.stiff else Mode.LIMP, self._reason)

    def _react(self, readings: Readings, estimate: Estimate) -> None:
        """Changes of mode that danger forces."""
        if self._mode is Mode.FALLING:
            return
        if self._hazards.falling:
            self.gait.restart(self.parameters)
            self._hold = Transition(tuck(estimate.tilt[1]), 1.0)
            self._enter(Mode.FALLING, f"tilted {math.degrees(lean(estimate.tilt)):.0f}° and toppling")
        elif self._hazards.lifted and self._mode in _AT_CALL:
            self.gait.restart(self.parameters)
            stride, stand = self.gait.generator.step(estimate, STILL, self.parameters), list(STAND)
            torso, left, right = map(Transform.from_pose, stride[:3])
            stand[LEGS] = solve_world(torso, left, right).angles
            self._hold = Transition(readings.applied_positions, 1.0)
            self._hold.start(tuple(stand), 1.0, _LIFTED_MOVE)
            self._enter(Mode.LIFTED, "the feet carry no load")
        elif readings.fault or self._health.must_rest:
            self.rest(readings.fault or self._health.must_rest)

    def _while_waking(self) -> None:
        if self._hold.overtime >= 0.0:
            self._enter(Mode.STANDING, "awake")

    def _while_standing(self) -> None:
        if not self.gait.generator.standing:
            self._enter(Mode.STOPPING, "stepped to catch a push")
        elif self.gait.get_ready(self.parameters) and self._requests.any:
            self._enter(Mode.WALKING, "following the request")

    def _while_walking(self) -> None:
        if self.gait.generator.missed_landings >= _MAX_MISSED_LANDINGS:
            self.stop("the swing foot does not land")
        elif not self._requests.any:
            self._enter(Mode.STOPPING, "the request is zero or has expired")

    def _while_stopping(self) -> None:
        if self._requests.any and not self._rest_reason:
            self._enter(Mode.WALKING, "following the request")
        elif self._time_in_mode > _STOP_TIMEOUT or (self.gait.generator.standing and self._rest_reason):
            self._crouch(self._rest_reason or "the gait did not come to a stand")
        elif self.gait.generator.standing:
            self._enter(Mode.STANDING, self._reason)

    def _while_resting(self) -> None:
        if self._hold.overtime >= _RELEASE_TIME:
            self._enter(Mode.LIMP, self._reason)

    def _while_lifted(self) -> None:
        if self._rest_reason and self._hold.overtime >= 0.0:
            self._crouch(self._rest_reason)
        elif self._hazards.put_down:
            self._hold.start(self._hold.pose, 0.0, _PUT_DOWN_MOVE)
            self._enter(Mode.WAKING, "put down")

    def _while_falling(self) -> None:
        if self._time_in_mode > FALL_TIME:
            self._enter(Mode.FALLEN, "fell")

    def _stiffness(self) -> Floats:
        p, mode = self.parameters.supervisor, self._mode
        if mode in _MOTORS_OFF or self._overruled:
            return _stiffnesses(0.0, 0.0)
        if mode is Mode.FALLING:
            return fall_stiffnesses(self._time_in_mode)
        left = clamp(1.0 - self._hold.overtime / _RELEASE_TIME, 0.0, 1.0) if mode is Mode.RESTING else 1.0
        return _stiffnesses(left * p.leg_stiffness, left * p.upper_stiffness)

    def _crouch(self, reason: str) -> None:
        self._rest_reason = ""
        duration = travel_time(STAND, CROUCH, self.parameters.supervisor.pose_speed)
        self._hold.start(crouch_on(self.gait.ground.slope.imag), 1.0, duration)
        self._enter(Mode.RESTING, reason)

    def _enter(self, mode: Mode, reason: str) -> None:
        if mode not in _AT_CALL:
            self._requests.drop_goal(f"{mode.value}: {reason}")
        if mode is not self._mode:
            self._time_in_mode = 0.0
        self._mode, self._reason = mode, reason
