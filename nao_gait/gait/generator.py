"""What the supervisor expects of a gait generator."""

from __future__ import annotations

from typing import Protocol

from nao_gait.parameters import Parameters
from nao_gait.signals import Estimate, Footstep, Stride, Velocity


class Generator(Protocol):
    """Turns a velocity request into torso and sole poses. A new generator is standing."""

    @property
    def standing(self) -> bool:
        """Whether the feet are together and still."""

    @property
    def velocity(self) -> Velocity:
        """The velocity of the running step."""

    @property
    def missed_landings(self) -> int:
        """How many of the latest steps ended without the swing foot taking load."""

    @property
    def footsteps(self) -> list[Footstep]:
        """The running step, and then those that follow if the request holds. Empty in a stand."""

    def step(self, estimate: Estimate, request: Velocity, parameters: Parameters) -> Stride:
        """Advance by one cycle. The request is finite and within the speed limits; zero means stop."""
