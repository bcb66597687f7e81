"""Holds the chosen generator and its stance, and gives it a velocity within its limits, or a goal's requests."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from nao_gait.estimation.scene import Scene
from nao_gait.gait import GENERATORS
from nao_gait.gait.generator import Request
from nao_gait.gait.goals import FootstepGoal, Goal, Outcome, Situation
from nao_gait.gait.limits import limit_speed
from nao_gait.gait.stance import Stance
from nao_gait.gait.step_check import FootstepError, checked
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Estimate, Readings, Velocity


class GaitDriver:
    def __init__(self, parameters: Parameters) -> None:
        self.stance, self._is_new = Stance(parameters.gait), False
        self._limited: tuple[object, Velocity] = None, STILL  # the last call of limit_speed
        self.name = parameters.gait.generator
        self.restart(parameters)

    def restart(self, parameters: Parameters) -> None:
        """With a generator that is standing."""
        self._is_new |= self.name != parameters.gait.generator
        self.name = parameters.gait.generator
        self.generator = GENERATORS[self.name](parameters, self.stance)

    def get_ready(self, parameters: Parameters) -> bool:
        """In a stand: change the generator if another is asked for. False until the robot is in that one's stance."""
        if self.name != parameters.gait.generator:
            self.restart(parameters)
            return False
        self._is_new = self._is_new and not self.stance.has_reached(parameters.gait)
        return not self._is_new

    def limited(self, velocity: Velocity, parameters: Parameters, speed_share: float) -> Velocity:
        if (asked := (velocity, parameters, self.generator, speed_share)) != self._limited[0]:
            self._limited = asked, limit_speed(velocity, self.generator.cadence(parameters).limits, speed_share)
        return self._limited[1]

    def pursue(
        self, goal: Goal, latest: tuple[Readings, Estimate], parameters: Parameters, speed_share: float
    ) -> Request:
        scene, cadence = Scene(*latest), self.generator.cadence(parameters)
        return goal.request(
            Situation(latest[1].dt, scene.torso, scene.soles, self.generator, cadence, self.stance, speed_share)
        )

    def footstep_goal(self, steps: Iterable[Any], parameters: Parameters) -> FootstepGoal:
        """Refused, if the steps cannot be walked."""
        cadence = self.generator.cadence(parameters)
        try:
            return FootstepGoal(checked(steps, Stance(parameters.gait), cadence, parameters.limits.step_change))
        except FootstepError as error:
            goal = FootstepGoal([], error.index)
            goal.end(Outcome.REFUSED, str(error))
            return goal
