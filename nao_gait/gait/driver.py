"""Runs the chosen generator on a velocity within its limits, or on a goal's requests, and adds the reflexes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from nao_gait.balance.controller import BalanceController
from nao_gait.balance.cool_stand import CoolStand
from nao_gait.balance.counterweight import Counterweight
from nao_gait.balance.sole_fit import SoleFit
from nao_gait.estimation.body_in_odom import BodyInOdom
from nao_gait.gait.generator import Request
from nao_gait.gait.goals import FootstepGoal, Goal, Outcome, Situation
from nao_gait.gait.limits import Governor, limit_speed
from nao_gait.gait.reactive import ReactiveGenerator
from nao_gait.gait.registry import GENERATORS, TRAITS, Traits
from nao_gait.gait.stance import Stance
from nao_gait.gait.step_check import FootstepError, checked
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, BalanceStatus, Estimate, Readings, Strategy, Stride, Velocity


@lru_cache(maxsize=1)
def _without_stepping(parameters: Parameters) -> Parameters:
    return parameters.updated({"balance.stepping": False})


class GaitDriver:
    def __init__(self, parameters: Parameters) -> None:
        self.stance, self._is_new = Stance(parameters.gait), False
        self._limited: tuple[object, Velocity] = None, STILL  # the last call of limit_speed
        self.recovery_steps = 0  # that were moved to catch the robot
        self._was_catching = False
        self.gyro_failed = False  # the legs alone cannot tell a tipping robot, so they must not move its steps
        self.encoder_failed = False  # then the centre of mass is a guess, which must not move them either
        self.change_pending = False  # whether other nodes have yet to take a new generator's defaults
        self.name = parameters.gait.generator
        self.restart(parameters)

    def restart(self, parameters: Parameters) -> None:
        """With a generator that is standing."""
        self._is_new |= self.name != parameters.gait.generator
        self.name = parameters.gait.generator
        self.generator = GENERATORS[self.name](parameters, self.stance)
        self._chosen = self.generator  # another gait lends its stand to a reactive one for a recovery
        self.balance, self.ground, self._governor = BalanceController(), SoleFit(), Governor()
        self.counterweight, self.cool_stand = Counterweight(), CoolStand()

    @property
    def balance_status(self) -> BalanceStatus:
        if self.generator.standing or not isinstance(self.generator, ReactiveGenerator):
            return self.balance.status
        ahead, aside = self.generator.catch.margins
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
            self.generator = self._chosen
            if on_feet:
                self._stand(estimate, parameters)
        generator = self.generator
        stride = generator.step(estimate, request if generator is self._chosen else STILL, parameters)
        catching = isinstance(generator, ReactiveGenerator) and generator.catch.engaged
        self.recovery_steps, self._was_catching = self.recovery_steps + (catching > self._was_catching), catching
        if self.balance.active:
            if not (on_feet and generator.standing):
                self.balance.relax(estimate.dt)
            stride = self.balance.applied_to(stride)
        stride = self.cool_stand.upright(self.counterweight.applied_to(stride), self.stance.torso)
        if on_feet:
            self.ground.follow(estimate, p, not generator.standing)
            self._governor.observe(estimate.dt, estimate.tilt.pitch - stride.torso.pitch, parameters.limits.steady_tilt)
        return self.cool_stand.raised(self.ground.fitted(estimate, stride, p))

    def _stand(self, estimate: Estimate, parameters: Parameters) -> None:
        self.balance.stand(estimate, parameters.balance)
        status = self.balance.status
        if parameters.balance.stepping and Strategy.STEP in (status.sagittal, status.lateral):
            catcher = (
                self._chosen
                if isinstance(self._chosen, ReactiveGenerator)
                else ReactiveGenerator(parameters, self.stance)
            )
            catcher.step_out(LEFT if estimate.foot_loads[LEFT] < estimate.foot_loads[RIGHT] else RIGHT, parameters)
            self.generator, self.recovery_steps, self._was_catching = catcher, self.recovery_steps + 1, True

    def braking_time(self, parameters: Parameters) -> float:
        """Seconds from the running step's velocity to none."""
        (x, y, yaw), limits = self.generator.velocity, self._chosen.cadence(parameters).limits
        return max(abs(x) / limits.braking, abs(y) / limits.sideways_acceleration, abs(yaw) / limits.turn_acceleration)

    def halt_at_an_obstacle(self, keep_slope: bool = True) -> None:
        if isinstance(self.generator, ReactiveGenerator):
            self.generator.halt()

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
        return not self._is_new and (self.cool_stand.lets_walk or not isinstance(self._chosen, ReactiveGenerator))

    def _caution(self, parameters: Parameters) -> float:
        """The share of the top speeds that the body's pitching and the floor's roughness leave."""
        roughness = self._chosen.roughness.value if isinstance(self._chosen, ReactiveGenerator) else 0.0
        return self._governor.share * (1.0 - parameters.limits.rough_slowing * roughness)

    def limited(self, velocity: Velocity, parameters: Parameters, speed_share: float) -> Velocity:
        speed_share *= self._caution(parameters)
        if (asked := (velocity, parameters, self.generator, speed_share)) != self._limited[0]:
            self._limited = asked, limit_speed(velocity, self._chosen.cadence(parameters).limits, speed_share)
        return self._limited[1]

    def pursue(
        self, goal: Goal, latest: tuple[Readings, Estimate], parameters: Parameters, speed_share: float
    ) -> Request:
        speed_share *= self._caution(parameters)
        body, cadence = BodyInOdom(*latest), self._chosen.cadence(parameters)
        return goal.request(
            Situation(latest[1].dt, body.torso, body.soles, self.generator, cadence, self.stance, speed_share)
        )

    def footstep_goal(self, steps: Iterable[Any], parameters: Parameters) -> FootstepGoal:
        """Refused, if the steps cannot be walked."""
        cadence = self._chosen.cadence(parameters)
        change = parameters.limits.step_change
        growth = change * TRAITS.get(self.name, Traits()).step_growth
        try:
            return FootstepGoal(checked(steps, Stance(parameters.gait), cadence, change, growth))
        except FootstepError as error:
            goal = FootstepGoal([], error.index)
            goal.end(Outcome.REFUSED, str(error))
            return goal
