"""What the supervisor expects of a gait generator."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple, Protocol

from nao_gait.parameters import Parameters
from nao_gait.parameters.gait import Limits
from nao_gait.signals import Estimate, Footstep, Stride, Velocity

# A finite velocity within the limits, where zero means stop. Or checked footsteps, which are offered first in a
# stand: the generator takes each off as it begins it, and closes the feet when none is left.
Request = Velocity | deque[Footstep]


class Cadence(NamedTuple):
    """How a generator turns a velocity into steps. The leading foot makes the whole of two steps' way aside."""

    limits: Limits  # the common ones, lowered to what this gait can do
    step_time: float
    turn_step_time: float  # when turning on the spot
    turn_opening: float = 1.0  # share of two steps' turn that the leading foot makes


class Generator(Protocol):
    """Turns a request into torso and sole poses. A new generator is standing."""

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
        """The running step, and then those that follow if the request holds. Empty when no foot is to move."""

    def cadence(self, parameters: Parameters) -> Cadence: ...

    def step(self, estimate: Estimate, request: Request, parameters: Parameters) -> Stride:
        """Advance by one cycle."""


class Reflexes:
    """What a generator whose steps follow the body offers besides. The defaults are for one that goes by the clock."""

    follows_the_body = False
    headway = 1.0  # it is told how well the body keeps up with its steps, from 0 to 1
    warmth = 0.0  # and how near its hottest joint is to slowing it, from 0 to 1
    may_freeze = False  # and whether a lost link would stop its joints in mid-step

    @property
    def margins(self) -> tuple[float, float] | None:
        """The metres that the capture point may yet move before the running step does, ahead and aside."""
        return None

    @property
    def is_catching(self) -> bool:
        """Whether the running step has been moved to catch the robot."""
        return False

    @property
    def floor_roughness(self) -> float:
        """From 0 to 1."""
        return 0.0

    def step_out(self, swing_side: int, parameters: Parameters) -> None:
        """Leave a stand at once, to catch a push."""

    def halt(self) -> None:
        """Something has stopped the body already, so there is no speed to brake."""


def reflexes_of(generator: Generator) -> Reflexes:
    return generator if isinstance(generator, Reflexes) else Reflexes()
