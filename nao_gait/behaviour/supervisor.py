"""The stage before the generator: decides whether the robot may walk, and moves it when it may not."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice
from typing import Any

from nao_gait.balance.held_pose import PoseBalance
from nao_gait.behaviour.health import Health
from nao_gait.behaviour.progress import Progress
from nao_gait.behaviour.requests import Requests
from nao_gait.behaviour.strength import Strength
from nao_gait.behaviour.transition import Transition, travel_time
from nao_gait.estimation.body_in_odom import BodyInOdom
from nao_gait.gait.driver import GaitDriver
from nao_gait.gait.generator import Request
from nao_gait.gait.goals import FootstepGoal, Goal, Outcome
from nao_gait.gait.pose_goal import PoseGoal
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import JOINT_COUNT, LEGS
from nao_gait.model.links import WEIGHT
from nao_gait.model.poses import CROUCH, STAND, UNSLUMP, crouch_on
from nao_gait.numerics import Floats, clamp
from nao_gait.parameters import Parameters
from nao_gait.planar import Pose
from nao_gait.safety.hazards import FALL_TIME, Hazards, fall_stiffnesses, floor_slope, is_seated, is_slumped, lean, tuck
from nao_gait.signals import NO_DATA, STILL, Answer, Estimate, Footstep, Hold, Mode, Readings, Status, Stride, Velocity

_MAX_WAKE_LEAN = 0.6  # rad
_DEEP_SLUMP = 0.75  # rad of lean against the soles, from which it cannot rise straight
_STILL_TIME = 0.35  # s of holding the pose on waking, in which the gyro's bias is measured
_RELEASE_TIME = 0.5  # s over which the motors let go
_LIFTED_MOVE = 0.08  # s for the legs to go from mid-step to the stand
_PUT_DOWN_MOVE = 0.8  # s for the balance control to come back, and for hands to let go
_ON_FEET = 0.25 * WEIGHT  # N
_DEEP = 0.6  # share of the way into the crouch, from which that pose is its own balance
_MAX_MISSED_LANDINGS = 4
_MAX_ORDERS = 1000  # between two frames
_SHOWN_STEPS = 10
_FARTHEST_GOAL = 100.0  # m
_STOP_MARGIN = 3.0  # s that a stop may take beyond its braking, for the last steps and a stumble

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
        self._strength, self._progress, self._blocked = Strength(), Progress(), ""
        self._hold, self._pose_balance = Transition(STAND, 1.0), PoseBalance()
        self._reviewed, self._stop_timeout = True, _STOP_MARGIN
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
        return self._health.slowed_by or ("weak legs" if self._strength.warning else "")

    @property
    def warnings(self) -> tuple[str, ...]:
        health = self._health.slowed_by and f"slowed by {self._health.slowed_by}"
        return tuple(filter(None, (self._strength.warning, self._blocked, health)))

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
        goal = PoseGoal(BodyInOdom(*self.latest).torso if self.latest else Pose(), relative if usable else Pose())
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
        slope = complex(*floor_slope(readings.joint_positions, estimate.tilt))
        self.gait.ground.start_from(slope, estimate.odometry[3], self.parameters.balance)
        self._hold, self._pose_balance = Transition(pose, 1.0), PoseBalance()
        waypoints = UNSLUMP if estimate.tilt[1] - slope.imag > _DEEP_SLUMP else ()
        moves, last = (
            [(waypoint, 1.0, seconds) for waypoint, seconds in waypoints],
            waypoints[-1][0] if waypoints else pose,
        )
        moves.append((last, 0.0, travel_time(last, STAND, self.parameters.supervisor.pose_speed)))
        self._hold.follow(moves, _STILL_TIME)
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

    def review(self) -> None:
        """The part of a step that only the next one needs. Whoever is short of time calls it in between."""
        if self.latest and not self._reviewed:
            self._reviewed, (readings, estimate) = True, self.latest
            self._strength.update(readings, not self.gait.generator.standing)
            if not self.gait.generator.standing and readings.feet_felt:
                self._progress.update(readings, estimate, self.gait.generator.velocity, self.gait.name == "reactive")
            else:
                self._progress.reset()

    def step(self, readings: Readings, estimate: Estimate) -> tuple[Stride, Hold]:
        self.review()
        p, self.latest, self._reviewed = self.parameters, (readings, estimate), False
        self.orders = list(self._orders)
        if self._requests.goal and self._requests.goal.done:  # its owner can end it without telling us
            self.orders.append(("cancel", None))
        self._time_in_mode += readings.dt
        self._requests.advance(readings.dt, p.supervisor.command_timeout)
        self._hazards.update(estimate, p.supervisor.fall_angle, self._meant_lean(readings, estimate))
        self._health.update(readings, p.supervisor)
        if self._wake_pending:
            self._wake_pending = False
            self.wake()
        if readings.takeover or self._overruled:
            self._follow_guard(readings)
        elif self._mode not in _MOTORS_OFF:
            if self._hazards.falling or self._hazards.lifted or self._must_rest(readings):
                self._react(readings, estimate)
            self._proceed[self._mode]()
        elif self.gait.name != p.gait.generator:
            self.gait.restart(p)
        self._hold.advance(readings.dt)
        request: Request = STILL
        if self._mode is Mode.WALKING and self._requests.goal:
            request = self._follow_goal(self._requests.goal, readings, estimate)
        elif self._mode is Mode.WALKING:
            request = self.gait.limited(self._requests.current, p, self._speed_share)
        self.gait.leaning = bool(self._blocked)
        stride = self.gait.step(estimate, request, p, self._mode in _AT_CALL)
        hold = Hold(self._hold.pose, self._hold.share, self._stiffness())
        if self._mode in (Mode.WAKING, Mode.RESTING, *_AT_CALL) and not self._overruled:
            stride, hold = self._balanced(stride, hold, readings, estimate)
        self.output = stride, hold, p
        self._orders.clear()  # the calls that it made itself are no orders
        return stride, hold

    @property
    def _speed_share(self) -> float:
        return min(self._health.speed_share, self._strength.speed_share)

    def _must_rest(self, readings: Readings) -> str:
        return readings.fault or self._health.must_rest or self._strength.must_rest

    def _meant_lean(self, readings: Readings, estimate: Estimate) -> Floats:
        """The roll and pitch that are no sign of a fall."""
        if self._mode in (Mode.WAKING, Mode.RESTING) and is_slumped(readings.joint_positions, estimate.tilt):
            return 0.0, estimate.tilt[1] - floor_slope(readings.joint_positions, estimate.tilt)[1]
        return self.gait.balance.lean

    def _balanced(self, stride: Stride, hold: Hold, readings: Readings, estimate: Estimate) -> tuple[Stride, Hold]:
        """While a pose has the joints, and for a moment after."""
        balance = self._pose_balance
        deep = self._mode is Mode.RESTING and hold.share > _DEEP
        if self._mode in _AT_CALL or deep or not readings.stiff or sum(estimate.foot_loads) < _ON_FEET:
            balance.fade(readings.dt)
        else:
            balance.update(readings.dt, estimate.tilt[1], estimate.rates[1], readings.joint_positions)
        if not balance.offset:
            return stride, hold
        return balance.applied_to_stride(stride), hold._replace(positions=balance.applied_to(hold.positions))

    def _follow_goal(self, goal: Goal, readings: Readings, estimate: Estimate) -> Request:
        request = self.gait.pursue(goal, (readings, estimate), self.parameters, self._speed_share)
        if goal.done:
            self._enter(Mode.STANDING if self.gait.generator.standing else Mode.STOPPING, goal.reason)
        return request

    def _objection(self, readings: Readings, estimate: Estimate) -> str:
        if readings.takeover:
            return f"the guard is crouching the robot: {readings.takeover}"
        slumped = is_slumped(readings.joint_positions, estimate.tilt) and sum(estimate.foot_loads) > _ON_FEET
        if self._mode is Mode.FALLING or (lean(estimate.tilt) > _MAX_WAKE_LEAN and not slumped):
            return f"the robot is lying down, {math.degrees(lean(estimate.tilt)):.0f}° from upright"
        if is_seated(readings.joint_positions, estimate) and not slumped:
            return "the robot sits on its bottom; put it on its feet, crouching"
        return readings.fault or self._health.cannot_wake or self._strength.must_rest

    def _follow_guard(self, readings: Readings) -> None:
        """While the guard has the robot, ask for limp: that is its sign that the walk will not just go on."""
        if not self._overruled and self._mode not in (Mode.FALLING, Mode.FALLEN):
            self.gait.restart(self.parameters)
            self._reason = f"the guard took over: {readings.takeover}"
        self._overruled = bool(readings.takeover)
        if self._mode in (Mode.FALLING, Mode.FALLEN):
            self._enter(Mode.FALLING if readings.stiff else Mode.FALLEN, self._reason)
        elif self._hazards.falling and readings.stiff:
            self._enter(Mode.FALLING, f"fell after {self._reason}")
        else:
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
        elif reason := self._must_rest(readings):
            if self._mode in _AT_CALL and not self._rest_reason and NO_DATA in readings.fault:
                self.gait.ground.forget_recent()
            self.rest(reason)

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
        elif self._progress.blocked != STILL:
            self._blocked = self._progress.reason
            self._requests.block(self._progress.blocked)
            self._requests.drop_goal(self._blocked)
            self._progress.reset()
            self.gait.halt_at_an_obstacle()
            self._enter(Mode.STOPPING, self._blocked)
        elif not self._requests.any:
            self._enter(Mode.STOPPING, "the request is zero or has expired")

    def _while_stopping(self) -> None:
        if self._requests.any and not self._rest_reason:
            self._enter(Mode.WALKING, "following the request")
        elif self._time_in_mode > self._stop_timeout or (self.gait.generator.standing and self._rest_reason):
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
        if mode is not Mode.STOPPING and mode is not Mode.STANDING:
            self._blocked = ""
        if mode is not self._mode:
            self._time_in_mode = 0.0
            self._stop_timeout = _STOP_MARGIN + self.gait.braking_time(self.parameters)
        self._mode, self._reason = mode, reason
