"""The `natural` generator: the waist passes over each foot in turn, while the other one swings by on a cycloid."""

from __future__ import annotations

import math
from enum import Enum, auto
from typing import NamedTuple

from nao_gait.coordinates import TorsoPose
from nao_gait.gait.curves import cycloid, quintic
from nao_gait.gait.foot_placement import cleared, to_end, to_footstep
from nao_gait.gait.generator import Cadence, Request
from nao_gait.gait.limits import accelerate, capped
from nao_gait.gait.natural.waist import Advance, Timing, height, sway
from nao_gait.gait.registry import register_generator
from nao_gait.gait.slow_steps import natural_shape, slowness
from nao_gait.gait.speed_feedback import SpeedFeedback
from nao_gait.gait.stance import Foot, Stance
from nao_gait.gait.track import Track
from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT, SIDES
from nao_gait.numerics import clamp, smoothstep
from nao_gait.parameters import Parameters
from nao_gait.parameters.gait import Natural
from nao_gait.planar import Pose
from nao_gait.signals import STILL, Estimate, Footstep, Stride, Velocity
from nao_gait.vectors import ORIGIN, Vector2

_STEADY = 0.015  # m/s between two steps' speeds, up to which the rhythm goes on
_UPRIGHT_SPEED = 0.1  # m/s up to which the thesis keeps the waist at its highest
_RIPPLE_SPEED = 0.02  # m/s below which the ripple fades out
_TINY = 1e-6


class _Phase(Enum):
    STAND = auto()
    LEAN = auto()  # onto the first support foot
    STEP = auto()  # from the middle of one double support to the middle of the next
    RETURN = auto()


class _Passage(NamedTuple):
    """The waist's way from over the support foot to over the foot that is in the air."""

    side: int  # of the support foot
    start: Pose  # between the ankles, if the feet stood together
    end: Pose  # likewise, in the frame `start`
    advance: Advance
    leans: tuple[float, float]  # m towards the foot at the start and at the end
    rises: tuple[float, float]  # m above the stance at the start and at the end
    bob: float

    def at(self, time: float) -> tuple[Vector2, float]:
        timing, u = self.advance.timing, time / self.advance.timing.step
        # The extension: the path bends into the next foot's heading, and drifts over to a foot that stepped aside.
        bend = timing.step * self.advance.end_speed * math.sin(self.end.yaw) * u * u * (u - 1.0)
        aside = self.end.y * smoothstep(u) + bend
        (first, second), outward = self.leans, OUTWARD[self.side]
        lean = outward * ((first - second) / 2.0 + sway(timing, (first + second) / 2.0, time))
        point = self.start.apply(Vector2(self.advance.distance(time), aside))
        heading = self.start.yaw + self.end.yaw * smoothstep(u)
        return point + Vector2(0.0, lean).rotated(heading), height(timing, *self.rises, self.bob, time)


def _shape_of(parameters: Parameters) -> Natural:
    return natural_shape(parameters.natural, slowness(parameters.natural.step_time, parameters))


@register_generator(
    "natural",
    tuned=("step_time", "lift", "sway", "double_support", "crouch_per_speed", "max_forward"),
    step_growth=0.5,  # stretched knees leave little to spare
)
class NaturalGenerator:
    def __init__(self, parameters: Parameters, stance: Stance) -> None:
        self.velocity = STILL
        self.track = Track(stance)
        self._stance, self._speed_feedback = stance, SpeedFeedback()
        self._phase, self._time, self._duration = _Phase.STAND, 0.0, 0.0
        self._shape = parameters.natural  # as it was when the step was planned
        self._before = self._passage = self._at_rest(LEFT)
        self._lift, self._is_last = 0.0, False

    @property
    def standing(self) -> bool:
        return self._phase is _Phase.STAND

    @property
    def missed_landings(self) -> int:
        return self.track.missed_landings

    @property
    def footsteps(self) -> list[Footstep]:
        if not (step := self.track.step):
            return []
        return [step, to_footstep(1 - step.side, self._end_for(1 - step.side, self.velocity), self._stance.width)]

    def cadence(self, parameters: Parameters) -> Cadence:
        p = _shape_of(parameters)
        limits = capped(parameters.limits, p.max_forward, p.max_backward, p.max_sideways, p.max_turn, p.agility)
        return Cadence(limits, p.step_time, p.step_time)

    def step(self, estimate: Estimate, request: Request, parameters: Parameters) -> Stride:
        self._stance.follow(parameters.gait, estimate.dt)
        if self._phase is _Phase.STAND:
            self.track.stand()
            if any(request):
                self._lean(request, _shape_of(parameters))
        self._time += estimate.dt
        while self._phase is not _Phase.STAND and self._time >= self._duration:
            self._time -= self._duration
            self._next_phase(estimate, request, parameters)
        return self._within_reach(self._stride(estimate), parameters.natural.min_knee_bend)

    def _stride(self, estimate: Estimate) -> Stride:
        if self._phase is _Phase.STAND:
            return self.track.stride(estimate, ORIGIN, 0.0)
        passage, share = self._passage, self._time / self._duration
        if self._phase is not _Phase.STEP:
            over_foot, rise = passage.at(0.0)
            share = quintic(0.0, 0.0, 1.0, share if self._phase is _Phase.LEAN else 1.0 - share)
            return self.track.stride(
                estimate, passage.start.point + (over_foot - passage.start.point) * share, share * rise
            )
        timing, earlier = passage.advance.timing, self._before.advance.timing
        time = self._time - earlier.step / 2.0  # from when the waist is over the support foot (3.12)
        point, rise = passage.at(time) if time >= 0.0 else self._before.at(earlier.step + time)
        progress, lift = cycloid(0.5 + time / (2.0 * (timing if time >= 0.0 else earlier).single))
        return self.track.stride(estimate, point, rise, progress, lift * self._lift)

    def _at_rest(self, side: int) -> _Passage:
        """Of a waist that stays over the foot on this side."""
        p = self._shape
        advance = Advance(Timing(p.step_time, p.double_support), 0.0, 0.0, 0.0)
        return _Passage(side, self.track.beside(side), Pose(), advance, (p.sway, -p.sway), (0.0, 0.0), 0.0)

    def _lean(self, request: Request, p: Natural) -> None:
        """In place of equation 3.7, which starts with a jump in speed."""
        if isinstance(request, Velocity):
            first = RIGHT if (request.y or request.yaw) < 0.0 else LEFT
        else:
            first = request[0].side
        self._shape = p
        self._passage = self._at_rest(1 - first)
        self._phase, self._time, self._duration = _Phase.LEAN, 0.0, p.lean_time

    def _next_phase(self, estimate: Estimate, request: Request, parameters: Parameters) -> None:
        if self._phase is _Phase.RETURN:
            self._phase = _Phase.STAND
            self.track.stand()
        elif self._phase is _Phase.LEAN:
            self._begin(1 - self._passage.side, request, parameters)
        elif self._is_last:
            self.track.end()
            self._phase, self._duration = _Phase.RETURN, self._shape.lean_time
        else:
            self._speed_feedback.end_step(self.velocity, self._duration, estimate.odometry, self._shape.trim_rate)
            self._begin(self._passage.side, request, parameters)

    def _begin(self, side: int, request: Request, parameters: Parameters) -> None:
        """Plans where this foot lands, and the waist's way from over the other foot to over it."""
        self._shape = p = _shape_of(parameters)
        self._before, is_first = self._passage, self._phase is _Phase.LEAN
        timing, start_speed = Timing(p.step_time, p.double_support), self._before.advance.end_speed
        if isinstance(request, Velocity):
            self.velocity = accelerate(self.velocity, request, p.step_time, self.cadence(parameters).limits)
            end_speed, ripple = self._speeds(self._speed_feedback.apply(self.velocity).x, timing)
            steady = abs(end_speed - start_speed) < _STEADY
            length = (
                timing.rhythmic_length((start_speed + end_speed) / 2.0, ripple)
                if steady
                else timing.development_length(start_speed, end_speed, ripple)
            )
            end = self._end_for(side, self.velocity)._replace(x=length / 2.0)
            self._is_last = request == self.velocity == STILL and not start_speed
        else:
            self._is_last = len(request) == 0 or (len(request) == 1 and self._closes(request[0]))
            end = to_end(request.popleft(), self._stance.width) if request else Foot()
            next_length = 2.0 * to_end(request[0], self._stance.width).x if request else 0.0
            mean = (2.0 * end.x + next_length) / 2.0 / p.step_time if end.x * next_length > 0.0 else 0.0
            self.velocity, (end_speed, ripple) = Velocity(mean), self._speeds(mean, timing)
            steady = abs(end_speed - start_speed) < _STEADY

        self.track.begin(to_footstep(side, end, self._stance.width))
        start = self._before.start.times(self._before.end)
        way = self.track.beside(side).relative_to(start)
        lean, rise = abs(self._before.leans[1]), -p.crouch_per_speed * max(abs(end_speed) - _UPRIGHT_SPEED, 0.0)
        self._passage = _Passage(
            side=1 - side,
            start=start,
            end=way,
            advance=Advance(timing, way.x, start_speed, end_speed, ripple * steady),
            leans=(lean, -lean if self._is_last else p.sway),
            rises=(self._before.rises[1], rise),
            bob=0.0 if self._is_last else p.bob,
        )
        self._lift = (p.lift + p.lift_per_forward * 2.0 * abs(end.x)) * (
            p.first_lift if is_first or self._is_last else 1.0
        )
        self._phase, self._duration = _Phase.STEP, (self._before.advance.timing.step + timing.step) / 2.0

    def _closes(self, step: Footstep) -> bool:
        return max(map(abs, to_end(step, self._stance.width))) < _TINY

    def _speeds(self, mean: float, timing: Timing) -> tuple[float, float]:
        """Vmin and Vmax - Vmin of the rhythm that has this mean speed."""
        ripple = self._shape.speed_ripple * clamp(mean / _RIPPLE_SPEED, -1.0, 1.0)
        return mean - ripple * (1.0 - timing.single / timing.step), ripple

    def _end_for(self, side: int, velocity: Velocity) -> Foot:
        """Only the leading foot steps aside or turns."""
        x, y, yaw = (self._shape.step_time * value for value in self._speed_feedback.apply(velocity))
        aside, turn = (value if value * OUTWARD[side] > 0.0 else 0.0 for value in (y, yaw))
        return cleared(side, Foot(x / 2.0, aside, 0.0, turn), self._stance)

    def _within_reach(self, stride: Stride, min_bend: float) -> Stride:
        """Lowers the waist where a knee would come nearer to straight, at which its speed has no bound."""
        leg, (x, y, z, roll, pitch) = NAO_LEG, stride.torso
        longest = leg.thigh**2 + leg.tibia**2 + 2.0 * leg.thigh * leg.tibia * math.cos(min_bend)
        for side, sole in zip(SIDES, stride[1:3]):
            ahead, aside = x - leg.hip_down * math.sin(pitch) - sole.x, y + OUTWARD[side] * leg.hip_out - sole.y
            upright = math.sqrt(max(longest - ahead * ahead - aside * aside, 0.0))
            z = min(z, sole.z + leg.ankle_height + upright + leg.hip_down * math.cos(pitch))
        return stride._replace(torso=TorsoPose(x, y, z, roll, pitch))
