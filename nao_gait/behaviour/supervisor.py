"""The stage before the generator: takes the user's calls and each frame, and hands them to the present mode."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice
from typing import Any

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import MODES, BaseMode
from nao_gait.behaviour.mode_kinds import ON_FEET, MotorsOff
from nao_gait.behaviour.modes.overruled import Overruled
from nao_gait.behaviour.new_goals import pose_goal, velocity_goal
from nao_gait.behaviour.performances import Checked, Performance, Performances, checked
from nao_gait.behaviour.postures import Posture
from nao_gait.behaviour.upper_body.calls import UpperBodyCalls
from nao_gait.estimation.body_in_odom import BodyInOdom
from nao_gait.findings import report_of, tilt_is_from_the_legs
from nao_gait.gait.budget import Restraint
from nao_gait.gait.goals import Ending, FootstepGoal, Goal, Outcome, VelocityGoal
from nao_gait.gait.pose_goal import PoseGoal
from nao_gait.model.poses import STAND
from nao_gait.monitors.stamina import Stamina
from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters
from nao_gait.planar import Pose
from nao_gait.safety.hazards import is_seated, is_slumped, lean
from nao_gait.safety.lying import is_down, sits_freely
from nao_gait.signals import (
    Answer,
    Estimate,
    Footstep,
    Hold,
    Mode,
    Overlay,
    Readings,
    Status,
    Stride,
    Velocity,
)

_MAX_WAKE_LEAN = 0.6  # rad
_MAX_ORDERS = 1000  # between two frames
_SHOWN_STEPS = 10


class Supervisor:
    def __init__(self, parameters: Parameters) -> None:
        self._context = Context(parameters)
        self.gait, self._requests = self._context.gait, self._context.requests
        self._mode: BaseMode = MODES[Mode.LIMP](self._context, "not woken yet")
        self.latest: tuple[Readings, Estimate] | None = None
        self.output: tuple[Stride, Hold, Parameters] | None = None  # of the latest cycle, with what it went by
        self.orders: list[tuple[str, Any]] = []  # the calls that came before that cycle, for a recording
        self._orders: deque[tuple[str, Any]] = deque(maxlen=_MAX_ORDERS)
        self._pending: Callable[[], object] | None = None  # a call from before the first frame
        self.stops = 0  # calls of `stop`
        self._reviewed, self._joints = True, tuple[float, ...]()
        self.upper_body = UpperBodyCalls(self._mode, self._orders)
        self.performances = Performances(self.upper_body)

    @property
    def overlay(self) -> Overlay:
        """The third part of the latest cycle's answer."""
        return self._context.overlay

    @property
    def parameters(self) -> Parameters:
        return self._context.parameters

    @parameters.setter
    def parameters(self, parameters: Parameters) -> None:
        self._context.parameters = parameters

    @property
    def slowed_by(self) -> str:
        context, restraint = self._context, self.gait.budget.restraint
        restraint = Restraint.WEAK_LEGS if context.strength.speed_share < 1.0 else restraint
        return context.health.slowed_by or (restraint.value if restraint else "")

    @property
    def warnings(self) -> tuple[str, ...]:
        slowed_by = self._context.health.slowed_by
        health = slowed_by and f"slowed by {slowed_by}"
        warnings = self._context.strength.warning, self._mode.obstacle, health, self.upper_body.warning
        found = report_of(self.latest[1].diagnosis).warnings if self.latest else ()
        return (*found, *filter(None, warnings))

    @property
    def status(self) -> Status:
        mode = self._mode
        slowed = mode.name is Mode.WALKING and self.slowed_by
        reason = f"{mode.reason}, slowed by {slowed}" if slowed else mode.reason
        return Status(mode.name, reason, self._requests.current, self.gait.generator.velocity)

    @property
    def stamina(self) -> Stamina:
        return self._context.health.stamina(self.parameters.supervisor)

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

    def walk_to(self, x: float, y: float, yaw: float, frame: str = "robot") -> PoseGoal:
        """To this pose in the robot's present frame, or in `odom`."""
        goal, relative = pose_goal(BodyInOdom(*self.latest).torso if self.latest else Pose(), (x, y, yaw), frame)
        self._pursue(goal, ("walk_to", relative))
        return goal

    def walk(self, x: float, y: float, yaw: float, seconds: float) -> VelocityGoal:
        goal, numbers = velocity_goal((x, y, yaw), seconds)
        self._pursue(goal, ("walk", numbers))
        return goal

    def walk_footsteps(self, steps: Iterable[Any]) -> FootstepGoal:
        return self.follow_footsteps(self.gait.footstep_goal(steps, self.parameters))

    def follow_footsteps(self, goal: FootstepGoal) -> FootstepGoal:
        """From `gait.footstep_goal`, which takes long, and which another thread may call."""
        self._pursue(goal, ("walk_footsteps", list(goal.waiting)))
        return goal

    def checking(self, animation: object) -> Callable[[], Checked]:
        """The work of reading and checking it. That takes long, another thread may do it, and it raises UserError."""
        start = self.latest[0].applied_positions if self.latest and self._mode.name is not Mode.WAKING else STAND
        return partial(checked, animation, start, self._mode.name is Mode.STANDING, self.parameters)

    def play(self, ready: Checked) -> Performance:
        mode, performance = self.performances.play(ready, self._mode)
        if not performance.done:
            self._orders.append(("play", ready.order))
            self._enter(mode)
        return performance

    def go_to_posture(self, name: object) -> Performance:
        performance = self.performances.go_to(name, self._mode, self._context.must_stay_down if self.latest else "")
        if posture := performance.posture:
            self._orders.append(("go_to_posture", posture.value))
            self._requests.stop(performance.reason, ending=Ending.CANCELLED)
            self._pending = partial(self._set_out, performance)
        return performance

    def cancel(self) -> None:
        """The goal in force, if any."""
        if self._requests.goal:
            self._requests.goal.cancel()

    def wake(self) -> Answer:
        self._orders.append(("wake", None))
        if self.latest is None:
            self._pending, self.upper_body.wake_pending = self.wake, True
            return Answer(True, "waking with the first sensor frame")
        context = self._context
        is_meant = context.readings.takeover or self._mode.name in (Mode.PLAYING, Mode.SITTING)  # however it leans
        if objection := (not is_meant and self._not_upright()) or context.must_stay_down:
            return self._refuse(f"cannot wake: {objection}")
        return self._answer(*self._mode.wake())

    def get_up(self) -> Answer:
        if self.latest and not self._not_upright() and not self._is_bowed():
            return self.wake()
        self._orders.append(("get_up", None))
        if self.latest is None:
            self._pending = self.get_up
            return Answer(True, "getting up with the first sensor frame")
        if objection := self._context.must_stay_down:
            return self._refuse(f"cannot get up: {objection}")
        return self._answer(*self._mode.get_up())

    def rest(self, reason: str = "asked to rest") -> Answer:
        self._orders.append(("rest", None))
        self._context.stays_down = True
        self._pending, self.upper_body.wake_pending = None, False
        self._requests.drop_goal(reason, Ending.CANCELLED)
        self.performances.drop(reason)
        if self.latest is None:  # its motors may turn out to be on
            self._pending = partial(self.rest, reason)
        return self._answer(*self._mode.rest(reason))

    def stop(self, reason: str = "asked to stop") -> Answer:
        self._orders.append(("stop", None))
        self.stops += 1
        self._context.stays_down = True
        self._pending = None if self._pending == self.get_up else self._pending
        self.performances.drop(reason)
        self._requests.stop(reason, ending=Ending.CANCELLED)
        return self._answer(*self._mode.stop(reason))

    def review(self) -> None:
        """The part of a step that only the next one needs. Whoever is short of time calls it in between."""
        if self.latest and not self._reviewed:
            self._reviewed, (readings, estimate) = True, self.latest
            context, generator = self._context, self.gait.generator
            context.strength.update(
                readings.dt, estimate.servos, readings.stiff, not (generator.standing or context.fault)
            )
            if not (generator.standing or context.fault) and readings.joint_positions != self._joints:
                context.progress.update(estimate, generator.velocity, self.gait.follows_the_body, self.gait.drag.force)
            elif generator.standing:
                context.progress.reset()
            self._joints = readings.joint_positions  # legs that seem not to move tell nothing of the way

    def step(self, readings: Readings, estimate: Estimate) -> tuple[Stride, Hold]:
        self._observe(readings, estimate)
        if self._context.found_stiff and self._mode.name in (Mode.LIMP, Mode.FALLEN):
            self._enter(self._mode.to(Mode.STIFF, "its motors were on already; rest releases them"))
        if pending := self._pending:
            self._pending, self.upper_body.wake_pending = None, False
            pending()
        if readings.takeover and not isinstance(self._mode, Overruled):
            self._mode = Overruled(self._mode)
        if self.performances.running:
            self._enter(self.performances.step(self._mode))
        self._enter(self._mode.react().step())
        mode, request = self._mode.steer()
        self._enter(mode)

        held, p = self._context.hold, self.parameters
        held.advance(readings.dt)
        self.gait.gyro_failed = tilt_is_from_the_legs(readings, estimate)
        self.gait.encoder_failed = readings.health.encoder_failed
        stiffnesses = self._plan_the_rest_of_the_body(readings, estimate)
        stride = self.gait.step(estimate, request, p, mode.gait_in_charge, readings)
        stride, hold = mode.balanced(stride, Hold(held.pose, held.share, stiffnesses))
        self.output = stride, hold, p
        self._orders.clear()  # the calls that it made itself are no orders
        return stride, hold

    def miss(self, readings: Readings) -> None:
        """For a frame that a stage has failed on, so that the status tells what the guard is doing."""
        self._context.readings, self._pending, self.upper_body.wake_pending = readings, None, False
        self._enter((self._mode if isinstance(self._mode, Overruled) else Overruled(self._mode)).step())
        self.upper_body.step(readings, self.parameters.upper_body)

    def _plan_the_rest_of_the_body(self, readings: Readings, estimate: Estimate) -> Floats:
        """The user's head and arms, and the cool stand. It sets `overlay`, and returns the stiffnesses."""
        mode, cool, p = self._mode, self.gait.cool_stand, self.parameters
        overlay, stiffnesses = self.upper_body.step(readings, p.upper_body)
        self.gait.counterweight.update(overlay, readings, mode.gait_in_charge, p.upper_body)
        cool.update(readings, estimate, mode.is_idle, p.stand, hurry=mode.gait_in_charge)
        self._context.overlay = mode.overlaid(overlay._replace(offsets=cool.offsets) if cool.share else overlay)
        return stiffnesses

    def _observe(self, readings: Readings, estimate: Estimate) -> None:
        self.review()
        context, p = self._context, self.parameters.supervisor
        self.latest = context.readings, context.estimate = readings, estimate
        self._reviewed, self.orders = False, list(self._orders)
        if self._requests.goal and self._requests.goal.done:  # its owner can end it without telling us
            self.orders.append(("cancel", None))
        self.orders += [("cancel_performance", n) for n, each in enumerate(self.performances.running) if each.done]
        self._mode.time += readings.dt
        context.limp_for = 0.0 if self.output and any(self.output[1].stiffnesses) else context.limp_for + readings.dt
        context.since_get_up += readings.dt
        self._requests.advance(readings.dt, p.command_timeout)
        context.hazards.update(estimate, p.fall_angle, self._mode.intended_lean)
        context.health.update(readings, p, self._mode.name is Mode.WALKING)
        self.gait.warmth = context.health.warmth
        self.gait.budget.spare(*context.health.shares, context.strength.speed_share)
        context.echoes.update(readings.senses.sonar, estimate)
        self.gait.budget.most_ahead = self.parameters.obstacles.speed if context.echoes.is_heard else math.inf
        self.gait.budget.round_trip = readings.health.round_trip
        context.stays_down |= bool(context.must_rest) or self._mode.name is Mode.LIFTED

    def _enter(self, mode: BaseMode) -> None:
        self._mode = self.upper_body.mode = mode
        if self._requests.goal and not mode.takes_goals:
            ending = Ending.FELL if mode.name in (Mode.FALLING, Mode.FALLEN) else Ending.FAILED
            self._requests.drop_goal(f"{mode.name.value}: {mode.reason}", ending)

    def _answer(self, mode: BaseMode, answer: Answer) -> Answer:
        self._enter(mode)
        return answer

    def _set_out(self, performance: Performance) -> None:
        """The first move towards a posture, for a robot that is to rest or has its motors off."""
        context, mode = self._context, self._mode
        if not performance.done and mode.name in (Mode.STOPPING, Mode.PLAYING):
            mode.wake()  # which calls off a rest that it was on its way to
        elif not performance.done and (isinstance(mode, MotorsOff) or mode.name is Mode.RESTING):
            is_seated = sits_freely(context.readings.joint_positions, context.estimate.tilt)
            if performance.posture is Posture.SIT and is_seated and not context.must_stay_down:
                self._enter(mode.to(Mode.SITTING, performance.reason, is_seated=True))
            else:
                self.get_up()

    def _refuse(self, reason: str) -> Answer:
        self._mode.refuse_wake(reason)
        return Answer(False, reason)

    def _pursue(self, goal: Goal, order: tuple[str, Any]) -> None:
        """A goal that is refused leaves the one in force alone."""
        if not self._mode.takes_goals:
            goal.end(Outcome.REFUSED, f"cannot walk while {self._mode.name.value}: {self._mode.reason}")
        elif self.gait.name != self.parameters.gait.generator:
            goal.end(Outcome.REFUSED, "a change of generator is waiting for a stand")
        if not goal.done:
            self._orders.append(order)
            self._requests.pursue(goal)

    def _not_upright(self) -> str:
        """Why the robot cannot simply rise; empty if it can."""
        readings, estimate = self._context.readings, self._context.estimate
        slumped = is_slumped(readings.joint_positions, estimate.tilt) and sum(estimate.foot_loads) > ON_FEET
        if self._mode.name is Mode.FALLING or (lean(estimate.tilt) > _MAX_WAKE_LEAN and not slumped):
            return f"the robot is lying down, {math.degrees(lean(estimate.tilt)):.0f}° from upright; use get_up"
        if is_seated(readings.joint_positions, estimate) and not slumped:
            return "the robot sits on its bottom; put it on its feet, crouching, or use get_up"
        if self._mode.name is Mode.FALLEN and is_down(readings.joint_positions, estimate.tilt) and not slumped:
            return "the robot's soles are not under it; put it on its feet, crouching, or use get_up"
        return ""

    def _is_bowed(self) -> bool:
        """A limp robot that has slumped or kneels might rise on `wake` too, but a get-up has further tries."""
        joints, tilt = self._context.readings.joint_positions, self._context.estimate.tilt
        return isinstance(self._mode, MotorsOff) and is_down(joints, tilt)
