"""The default gait: small quick steps, each ended by the load that the swing foot takes.

No sideways sway is planned. The body rocks from foot to foot at its own pace and the steps follow it,
so a sideways push makes a step longer or shorter instead of toppling the robot.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto

from nao_gait.balance.step_choice import StepChoice
from nao_gait.gait.calmness import Calmness, affordable
from nao_gait.gait.curves import arc
from nao_gait.gait.foot_placement import keep_clear, to_end, to_footstep
from nao_gait.gait.generator import Cadence, Reflexes, Request
from nao_gait.gait.limits import accelerate
from nao_gait.gait.registry import register_generator
from nao_gait.gait.roughness import Roughness
from nao_gait.gait.speed_feedback import SpeedFeedback
from nao_gait.gait.stance import Foot, Stance
from nao_gait.gait.step import Step
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats, approach, blend, lag_share
from nao_gait.parameters import Parameters
from nao_gait.parameters.balance import Balance
from nao_gait.parameters.gait import Reactive
from nao_gait.signals import NO_FOOT, STILL, Estimate, Footstep, ServoState, Stride, Velocity

_MIN_LOAD = 0.15 * WEIGHT  # N; below this the feet's shares are noise
_REACH_SPEED = 0.25  # m/s
_DITHER_STRIDE = 0.29289  # irrational, so that the sequence never repeats
_NEARLY_CLOSED = 0.04  # m or tenths of a rad between the feet, from which the next step can be the last


class _Part(Enum):
    STAND = auto()
    FIRST = auto()  # on the spot with little lift, to start the rocking
    CRUISE = auto()
    LAST = auto()  # brings the feet together
    SETTLE = auto()  # lowers what lift is left, while the rocking dies down


_FEET_DOWN = (_Part.STAND, _Part.SETTLE)


def _hip_offsets(velocity: Velocity, p: Reactive) -> Floats:
    """How far the hips go ahead, down and to the left."""
    speed = velocity.x
    ahead = (p.hip_shift_per_speed if speed > 0.0 else p.hip_shift_per_backward) * speed
    return ahead, p.hip_drop_per_speed * speed * speed, p.hip_shift_per_curve * speed * velocity.yaw


@register_generator(
    "reactive", tuned=("step_time", "lift", "lift_per_forward", "swing_end", "toe_lift", "hip_shift_per_speed")
)
class ReactiveGenerator(Reflexes):
    follows_the_body = True

    def __init__(self, parameters: Parameters, stance: Stance) -> None:
        self.velocity = STILL
        self.missed_landings = 0
        self._stance = stance
        self._part = _Part.STAND
        self._feet = [Foot(), Foot()]
        self._step = Step.plan(LEFT, self._feet, STILL, 0.0, 1.0, parameters.reactive)
        self._phase = self._dither = 0.0
        self._speed_feedback = SpeedFeedback()
        self._hips: Floats = (0.0, 0.0, 0.0)
        self._hip_goal: Floats = self._hips
        self._left_load = 0.5
        self._sole_pitches = [0.0, 0.0]
        self.catch = StepChoice(LEFT, 0.0, stance.width, 1.0)
        self._planned_lead = 0.0  # m by which the plan has the swing foot ahead of the other
        self.roughness, self._servos = Roughness(), ServoState()
        self.calmness = Calmness()
        self._haste = 1.0  # factor by which the running step is slower than a brisk one
        self._reach = 0.0  # m by which the swing foot goes below its plan
        self._waited = 0.0  # s that the running step has lost to its timing

    @property
    def standing(self) -> bool:
        return self._part is _Part.STAND

    @property
    def footsteps(self) -> list[Footstep]:
        if self._part in _FEET_DOWN:
            return []
        step = self._step
        after = Step.plan(1 - step.swing_side, self._feet, self.velocity, 1.0, 1.0, step.shape, cruising=True)
        return [to_footstep(s.swing_side, s.swing_end, self._stance.width) for s in (step, after)]

    @property
    def margins(self) -> tuple[float, float]:
        return self.catch.margins

    @property
    def is_catching(self) -> bool:
        return self.catch.engaged

    @property
    def floor_roughness(self) -> float:
        return self.roughness.value

    def cadence(self, parameters: Parameters) -> Cadence:
        p = parameters.reactive
        return Cadence(parameters.limits, p.step_time, p.step_time, p.turn_opening)

    def step(self, estimate: Estimate, request: Request, parameters: Parameters) -> Stride:
        dt, p, stance = estimate.dt, parameters.reactive, self._stance
        stance.follow(parameters.gait, dt)
        self.roughness.fade(dt)
        self._servos = estimate.servos
        if self._part is _Part.STAND or (self._part is _Part.SETTLE and self._phase >= 1.0):
            self._start_or_stand(request, parameters)
        elif self._part is not _Part.SETTLE and self._step_is_over(estimate.foot_loads):
            self._next_step(estimate.odometry, request, parameters)

        swing_side = self._step.swing_side
        if self._part is not _Part.STAND:
            self._advance(estimate, parameters)

        self._follow_the_calm(estimate, request, parameters)
        self._hips = blend(self._hips, self._hip_goal, lag_share(dt, p.hip_shift_time))
        stepping, shape = self._part not in _FEET_DOWN, self._step.shape
        left_load = float(swing_side == RIGHT) if stepping else 0.5
        self._left_load = approach(self._left_load, left_load, dt / shape.transfer_time)
        toes_up = -shape.toe_lift * self._step.swing_end.x * 2.0 * arc(self._phase, shape.toe_lift_peak)
        self._sole_pitches[swing_side] = toes_up if stepping else 0.0
        self._sole_pitches[1 - swing_side] *= 1.0 - lag_share(dt, 0.03)
        ahead, down, aside = self._hips
        return Stride(
            stance.torso(ahead, down - self.calmness.rise, aside),
            stance.sole(LEFT, self._feet[LEFT], self._sole_pitches[LEFT]),
            stance.sole(RIGHT, self._feet[RIGHT], self._sole_pitches[RIGHT]),
            (self._left_load, 1.0 - self._left_load),
            # A foot is landing from the top of its swing until the other one is at the top of its own.
            (swing_side if self._phase > 0.5 else 1 - swing_side) if stepping else NO_FOOT,
        ).carrying(calm=self.calmness.state)

    def halt(self) -> None:
        self.velocity, self._speed_feedback = STILL, SpeedFeedback()

    def place(self, feet: Sequence[Foot]) -> None:
        """Before `step_out`."""
        self._feet = list(feet)
        self._left_load = 0.5 if feet[LEFT].z == feet[RIGHT].z else float(feet[LEFT].z < feet[RIGHT].z)

    def step_out(self, swing_side: int, parameters: Parameters) -> None:
        self._begin(_Part.CRUISE, swing_side, 1.0, parameters)

    def _follow_the_calm(self, estimate: Estimate, request: Request, parameters: Parameters) -> None:
        most, margins, p = 0.0, None, parameters.calm
        if self._part is _Part.CRUISE and isinstance(request, Velocity) and any(request) and not self.may_freeze:
            most = affordable(request, self.velocity, estimate, self.roughness.value, self.warmth, p)
            margins = self.margins
        self.calmness.update(estimate.dt, most, margins, self._stance.hip_height, p)

    def _advance(self, estimate: Estimate, parameters: Parameters) -> None:
        step, catch, p, dt = self._step, self.catch, parameters.balance, estimate.dt
        haste = 1.0 if self.calmness.share else self._haste  # a calm step that meets a push ends like a brisk one
        self._phase += dt / step.duration * catch.pace * haste
        self._waited += dt * (1.0 - catch.pace * haste)
        swing, support = step.feet(self._phase)
        lead, self._planned_lead = self._planned_lead, swing.x - support.x
        if self._part is not _Part.SETTLE:
            time_left = (1.0 - self._phase) * step.duration / haste if self._phase < 1.0 else 0.0
            catch.update(estimate, time_left, (self._planned_lead - lead) / dt, p)
            if catch.ahead or catch.aside:
                swing, support = self._shifted(swing, support, p)
            raised = OUTWARD[step.swing_side] * estimate.tilt.roll * p.stepping  # by a roll over the support foot
            self._reach = approach(self._reach, p.reach_per_roll * raised, _REACH_SPEED * dt)
            swing = Foot(swing.x, swing.y, swing.z - self._reach, swing.yaw)
        self._feet[step.swing_side] = keep_clear(
            step.swing_side, swing, support, self._stance.width, self._stance.foot_gap
        )
        self._feet[1 - step.swing_side] = support

    def _shifted(self, swing: Foot, support: Foot, p: Balance) -> tuple[Foot, Foot]:
        ahead, aside, share = self.catch.ahead, OUTWARD[self._step.swing_side] * self.catch.aside, p.support_share
        lift = p.lift_per_shift * math.hypot(ahead, aside) * arc(self._phase, 0.5)
        return (
            Foot(swing.x + (1.0 - share) * ahead, swing.y + (1.0 - share) * aside, swing.z + lift, swing.yaw),
            Foot(support.x - share * ahead, support.y - share * aside, support.z, support.yaw),
        )

    def _start_or_stand(self, request: Request, parameters: Parameters) -> None:
        self._part, self.missed_landings = _Part.STAND, 0
        if any(request):
            # The second step is the first to travel, so it belongs to the leading foot.
            leads_left = (request.y or request.yaw) > 0.0 if isinstance(request, Velocity) else request[0].side == LEFT
            self._begin(_Part.FIRST, RIGHT if leads_left else LEFT, parameters.reactive.first_lift, parameters)

    def _step_is_over(self, loads: Floats) -> bool:
        p, swing_side = self._step.shape, self._step.swing_side
        landed = self._phase >= p.switch_phase and loads[swing_side] > max(_MIN_LOAD, p.switch_share * sum(loads))
        # If the support foot feels nothing either, cells are dead, and only the clock can tell.
        if landed or (self._phase >= p.blind_phase and loads[1 - swing_side] < _MIN_LOAD):
            self.missed_landings = max(self.missed_landings - 1, 0)
            return True
        if self._phase >= p.step_timeout:
            self.missed_landings += 2
            return True
        return False

    def _next_step(self, odometry: Floats, request: Request, parameters: Parameters) -> None:
        p, swing_side = parameters.reactive, 1 - self._step.swing_side
        duration = self._phase * self._step.duration + self._waited
        self._speed_feedback.end_step(self.velocity, duration, odometry, p.trim_rate)
        if self._part is _Part.CRUISE:
            self.roughness.end_step(self._step.swing_side, duration / self._step.duration, self.velocity.yaw)
        else:
            self.roughness.restart()
        if self.catch.engaged:
            self._speed_feedback.forget()
        listed = None if isinstance(request, Velocity) or not request else to_end(request.popleft(), self._stance.width)
        if isinstance(request, Velocity):
            step_time = self.calmness.shape(parameters).step_time
            self.velocity = accelerate(self.velocity, request, step_time, parameters.limits)
        else:
            self.velocity = Velocity(2.0 * listed.x / p.step_time) if listed else STILL
        self._hip_goal = _hip_offsets(self.velocity, p)
        if listed:
            self._take(_Part.CRUISE, Step.to(swing_side, self._feet, listed, p), parameters)
        elif self.velocity != STILL or any(request) or self.catch.engaged or not self._nearly_closed():
            self._begin(_Part.CRUISE, swing_side, 1.0, parameters)
        elif self._part is _Part.LAST:
            self._begin(_Part.SETTLE, swing_side, 0.0, parameters)
        else:
            self._begin(_Part.LAST, swing_side, p.last_lift, parameters)

    def _nearly_closed(self) -> bool:
        end = self._step.swing_end
        return 2.0 * max(abs(end.x), abs(end.y), abs(end.yaw) / 10.0) < _NEARLY_CLOSED

    def _begin(self, part: _Part, swing_side: int, lift_share: float, parameters: Parameters) -> None:
        p, (x, y, yaw) = self.calmness.shape(parameters), self._speed_feedback.apply(self.velocity)
        velocity = Velocity(x, y - yaw * self._stance.torso().x, yaw)  # to turn about the torso, not the ankles
        # Equal steps lock to the IMU's slow sampling, and it then misreads every impact the same way.
        self._dither = (self._dither + _DITHER_STRIDE) % 1.0
        stretch = 1.0 + p.time_dither * (2.0 * self._dither - 1.0) + p.soft_stretch * self._servos.slack
        step = Step.plan(swing_side, self._feet, velocity, lift_share, stretch, p, part is _Part.CRUISE)
        # A toe that hooks onto a kerb would lever the robot over backward.
        higher = lift_share * p.rough_lift * self.roughness.value * self.headway
        higher += lift_share * p.soft_lift * self._servos.slack
        step = replace(step, lift=step.lift + higher, push_share=self._servos.need(p.stiff_relief))
        self._take(part, step, parameters)

    def _take(self, part: _Part, step: Step, parameters: Parameters) -> None:
        self._part, self._phase, self._waited, self._reach, self._step = part, 0.0, 0.0, 0.0, step
        side, end = step.swing_side, step.swing_end
        self._haste = step.shape.step_time / parameters.reactive.step_time
        slack = parameters.balance.band_per_speed * self.velocity.x**2  # a fast walk rocks more by itself
        if part is not _Part.SETTLE:
            width = self._stance.width + 2.0 * OUTWARD[side] * end.y
            sway = parameters.calm.band_aside * self.calmness.share
            self.catch = StepChoice(side, 2.0 * end.x, width, step.duration, slack, sway)
        self._planned_lead = step.swing_start.x - step.support_start.x
