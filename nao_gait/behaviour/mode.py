"""What every mode of the supervisor can do. Each one is a file in `modes/`."""

from __future__ import annotations

import math
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from nao_gait.behaviour.context import Context
from nao_gait.behaviour.postures import Posture
from nao_gait.gait.generator import Request
from nao_gait.model.joints import JOINT_COUNT, LEGS
from nao_gait.numerics import Floats
from nao_gait.safety.hazards import lean
from nao_gait.signals import STILL, TRY_AGAIN, Answer, Hold, Mode, Overlay, Stride

MODES: dict[Mode, type[BaseMode]] = {}


class UpperBodyRule(Enum):
    """What becomes of the joints that the user has taken."""

    FREE = auto()
    WAITS = auto()  # trajectories are accepted, but do not start yet
    RETURNS = auto()  # they are released, smoothly
    OVERRIDDEN = auto()  # the mode has them at once


@lru_cache(maxsize=4)
def joint_stiffnesses(legs: float, upper_body: float) -> Floats:
    return tuple(legs if LEGS.start <= index < LEGS.stop else upper_body for index in range(JOINT_COUNT))


class BaseMode:
    """A mode is made when it is entered. Its methods return the next mode, which is `self` if it stays.

    In each cycle the supervisor calls `react`, then `step` and `steer` on whichever mode has been returned.
    A subclass that is declared with `name=Mode.X` is the one that `self.to(Mode.X, ...)` makes.
    """

    name: Mode
    gait_in_charge = False  # whether the gait has the joints, and goals are taken
    upper_body_rule = UpperBodyRule.OVERRIDDEN
    posture: Posture | None = None  # the one that the robot has reached
    obstacle = ""  # why the last walk got nowhere, for as long as the robot stays at that place

    def __init_subclass__(cls, name: Mode | None = None) -> None:
        if name:
            cls.name, MODES[name] = name, cls

    def __init__(self, context: Context, reason: str) -> None:
        self.context, self.reason = context, reason
        self.time = 0.0  # s in this mode

    def to(self, name: Mode, reason: str, **data: Any) -> BaseMode:
        """Modes know each other only by name, so that none imports another."""
        return MODES[name](self.context, reason, **data)

    def react(self) -> BaseMode:
        """The change that danger forces."""
        if self.context.hazards.falling:
            return self.to(Mode.FALLING, f"tilted {math.degrees(lean(self.context.estimate.tilt)):.0f}° and toppling")
        return self.unless_it_must_rest()

    def unless_it_must_rest(self) -> BaseMode:
        if reason := self.context.must_rest:
            self.context.requests.drop_goal(reason)
            return self.rest(reason)[0]
        return self

    def step(self) -> BaseMode:
        """The change that the mode's own course brings."""
        return self

    def steer(self) -> tuple[BaseMode, Request]:
        """What the gait is asked for in this cycle."""
        return self, STILL

    def wake(self) -> tuple[BaseMode, Answer]:
        """Called only if nothing speaks against being awake."""
        return self, Answer(True, "already awake")

    def get_up(self) -> tuple[BaseMode, Answer]:
        """Likewise, for a robot that is not upright on its feet."""
        return self, Answer(False, f"cannot get up while {self.name.value}; {TRY_AGAIN}")

    def refuse_wake(self, reason: str) -> None:
        """Called instead of either, if something does."""

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self.to(Mode.RESTING, reason), Answer(True, "resting")

    def stop(self, reason: str) -> tuple[BaseMode, Answer]:
        return self, Answer(True, "not walking")

    def towards(self, posture: Posture) -> BaseMode:
        """The next mode on the way there, in each cycle until it is reached."""
        return self

    @property
    def takes_goals(self) -> bool:
        return self.gait_in_charge

    @property
    def is_idle(self) -> bool:
        """Whether the robot may be in the cool stand."""
        return False

    @property
    def stiffnesses(self) -> Floats:
        p = self.context.parameters.supervisor
        return joint_stiffnesses(p.leg_stiffness, p.upper_stiffness)

    @property
    def intended_lean(self) -> Floats:
        """The roll and pitch that are no sign of a fall."""
        return self.context.gait.balance.lean

    def balanced(self, stride: Stride, hold: Hold) -> tuple[Stride, Hold]:
        """With whatever this mode adds to keep the robot up."""
        return stride, hold

    def overlaid(self, overlay: Overlay) -> Overlay:
        """With the joints of the head and arms that this mode moves over the gait's."""
        return overlay
