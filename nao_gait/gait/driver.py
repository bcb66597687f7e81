"""Runs the chosen generator on a velocity within its limits, or on a goal's requests, and adds the reflexes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from nao_gait.balance.controller import BalanceController
from nao_gait.balance.cool_stand import CoolStand
from nao_gait.balance.counterweight import Counterweight
from nao_gait.balance.sole_fit import SoleFit
from nao_gait.estimation.body_in_odom import BodyInOdom
from nao_gait.gait.budget import SpeedBudget
from nao_gait.gait.generator import Cadence, Generator, Request, reflexes_of
from nao_gait.gait.goals import FootstepGoal, Goal, Outcome, Situation
from nao_gait.gait.reactive import ReactiveGenerator
from nao_gait.gait.registry import GENERATORS, TRAITS, Traits
from nao_gait.gait.stance import Foot, Stance
from nao_gait.gait.step_check import FootstepError, checked
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.monitors.drag import Drag
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, BalanceStatus, Estimate, Readings, Strategy, Stride, Velocity

_STALLED = 0.6  # share of the steps' speed by which the body lags


@lru_cache(maxsize=1)
def _without_stepping(parameters: Parameters) -> Parameters:
    return parameters.updated({"balance.stepping": False})


class GaitDriver:
    def __init__(self, parameters: Parameters) -> None:
        self.stance, self._is_new = Stance(parameters.gait), False
        self.recovery_steps = 0  # that were moved to catch the robot
        self._was_catching = False
        self.gyro_failed = False  # the legs alone cannot tell a tipping robot, so they must not move its steps
        self.encoder_failed = False  # then the centre of mass is a guess, which must not move them either
        self.warmth = 0.0  # of the hottest joint, from 0 to 1
        self.change_pending = False  # whether other nodes have yet to take a new generator's defaults
        self.name = parameters.gait.generator
        self.restart(parameters)

    def restart(self, parameters: Parameters) -> None:
        """With a generator that is standing."""
        self._is_new |= self.name != parameters.gait.generator
        self.name = parameters.gait.generator
        self._chosen = self._run(GENERATORS[self.name](parameters, self.stance))
        self.follows_the_body = self._reflexes.follows_the_body
        self.balance, self.ground, self.budget, self.drag = BalanceController(), SoleFit(), SpeedBudget(), Drag()
        self.counterweight, self.cool_stand = Counterweight(), CoolStand()

    def _run(self, generator: Generator) -> Generator:
        self.generator, self._reflexes = generator, reflexes_of(generator)
        return generator

    @property
    def balance_status(self) -> BalanceStatus:
        if self.generator.standing or not (margins := self._reflexes.margins):
            return self.balance.status
        ahead, aside = margins
        sagittal, lateral = (Strategy.STEP if margin < 0.0 else Strategy.ANKLE for margin in (ahead, aside))
        return BalanceStatus(sagittal, ahead, lateral, aside)

    @property
    def is_calm(self) -> bool:
        """Whether it stands, with no more than the ankles at work."""
        status = self.balance.status
        return self.generator.standing and status.sagittal is status.lateral is Strategy.ANKLE

    def step(
        self,
        estimate: Estimate,
        request: Request,
        parameters: Parameters,
        on_feet: bool,
        readings: Readings | None = None,
    ) -> Stride:
        """The reflexes act only while the robot is `on_feet`, and the gait has the joints."""
        if self.gyro_failed or self.encoder_failed:
            parameters = _without_stepping(parameters)
        p = parameters.balance
        if self.generator.standing:
            if self.generator is not self._chosen:
                self._run(self._chosen)
            if on_feet:
                self._stand(estimate, parameters)
        generator, reflexes = self.generator, self._reflexes
        if on_feet:
            self.drag.update(estimate, generator.velocity.x)
            reflexes.headway, reflexes.warmth = self.drag.headway, self.warmth
            reflexes.may_freeze = self.budget.round_trip > 0.0
        stride = generator.step(estimate, request if generator is self._chosen else STILL, parameters)
        catching = reflexes.is_catching
        self.recovery_steps, self._was_catching = self.recovery_steps + (catching > self._was_catching), catching
        if self.balance.active:
            if not (on_feet and generator.standing):
                self.balance.relax(estimate.dt)
            stride = self.balance.applied_to(stride)
        stride = self.cool_stand.upright(self.counterweight.applied_to(stride), self.stance.torso)
        if on_feet:
            stalled = self.drag.lag > _STALLED * generator.velocity.x > 0.0
            roughness = reflexes.floor_roughness
            self.ground.follow(estimate, p, not generator.standing, stalled=stalled, roughness=roughness)
            pitch_error = estimate.tilt.pitch - stride.torso.pitch
            self.budget.observe(estimate.dt, pitch_error, roughness, parameters)
            self.budget.give_way(self.drag, generator.velocity.x * self.follows_the_body, parameters)
        return self.cool_stand.raised(self.ground.fitted(estimate, stride, p))

    def _stand(self, estimate: Estimate, parameters: Parameters) -> None:
        self.balance.stand(estimate, parameters.balance)
        status = self.balance.status
        if parameters.balance.stepping and Strategy.STEP in (status.sagittal, status.lateral):
            self.step_out(LEFT if estimate.foot_loads[LEFT] < estimate.foot_loads[RIGHT] else RIGHT, parameters)

    def may_step(self, parameters: Parameters) -> bool:
        """To catch a push."""
        return parameters.balance.stepping and not (self.gyro_failed or self.encoder_failed)

    def step_out(self, swing_side: int, parameters: Parameters, feet: Sequence[Foot] = ()) -> None:
        """From a stand, or from where an animation has left the `feet`. The default gait steps for any other."""
        if feet or not self.follows_the_body:
            self._run(catcher := ReactiveGenerator(parameters, self.stance))
            catcher.place(feet or (Foot(), Foot()))
        self._reflexes.step_out(swing_side, parameters)
        self.recovery_steps, self._was_catching = self.recovery_steps + 1, True

    def braking_time(self, parameters: Parameters) -> float:
        """Seconds from the running step's velocity to none."""
        (x, y, yaw), limits = self.generator.velocity, self._chosen.cadence(parameters).limits
        return max(abs(x) / limits.braking, abs(y) / limits.sideways_acceleration, abs(yaw) / limits.turn_acceleration)

    def halt_at_an_obstacle(self, keep_slope: bool = True) -> None:
        self._reflexes.halt()

    def get_ready(self, parameters: Parameters) -> bool:
        """In a stand: change the generator if another is asked for. False until the robot is in that one's stance."""
        if self.name != parameters.gait.generator:
            kept = self.balance, self.ground, self.counterweight, self.cool_stand  # the robot still stands as it did
            self.restart(parameters)
            self.balance, self.ground, self.counterweight, self.cool_stand = kept
            return False
        if self.change_pending:
            return False
        self._is_new = self._is_new and not self.stance.has_reached(parameters.gait)
        # The other gaits begin by shifting the weight, and the robot comes down meanwhile.
        return not self._is_new and (self.cool_stand.lets_walk or not self.follows_the_body)

    def limited(self, velocity: Velocity, parameters: Parameters, speed_share: float = 1.0) -> Velocity:
        return self.budget.limited(velocity, self._chosen.cadence(parameters).limits, speed_share)

    def _cadence(self, parameters: Parameters) -> Cadence:
        cadence = self._chosen.cadence(parameters)
        return cadence._replace(limits=self.budget.ceiling(cadence.limits))

    def pursue(
        self, goal: Goal, latest: tuple[Readings, Estimate], parameters: Parameters, speed_share: float = 1.0
    ) -> Request:
        body, cadence, share = BodyInOdom(*latest), self._cadence(parameters), speed_share * self.budget.share
        request = goal.request(
            Situation(latest[1].dt, body.torso, body.soles, self.generator, cadence, self.stance, share)
        )
        return self.budget.yielding(request) if isinstance(request, Velocity) else request

    def footstep_goal(self, steps: Iterable[Any], parameters: Parameters) -> FootstepGoal:
        """Refused, if the steps cannot be walked."""
        cadence = self._cadence(parameters)
        change = parameters.limits.step_change
        growth = change * TRAITS.get(self.name, Traits()).step_growth
        try:
            return FootstepGoal(checked(steps, Stance(parameters.gait), cadence, change, growth))
        except FootstepError as error:
            goal = FootstepGoal([], error.index)
            goal.end(Outcome.REFUSED, str(error))
            return goal
