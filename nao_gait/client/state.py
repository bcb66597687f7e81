"""What all ways to a robot have in common."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from nao_gait.errors import UserError
from nao_gait.gait.goals import Ending, Goal
from nao_gait.model.senses import Bumpers, Sonar, Touch
from nao_gait.monitors.stamina import Stamina
from nao_gait.numerics import Floats
from nao_gait.planar import Pose
from nao_gait.signals import STILL, Mode, Velocity

_T = TypeVar("_T")
ORDERS = (
    "wake", "get_up", "rest", "stop", "request", "walk", "walk_to", "cancel", "move_joints", "release_joints",
    "set_led", "reset_pose", "push", "reset", "play", "go_to_posture",
)  # fmt: skip
PROMISE = 2.0  # s after its program has fallen silent, at which a walk ends
KEPT_WALKS = 8
CHECKING = "it is being checked"  # an animation's reason, until it begins or is refused


class NaoError(UserError):
    """The robot has refused a call, or cannot be reached. The message names the cure."""


class Walk(NamedTuple):
    number: int
    ending: Ending
    reason: str


class State(NamedTuple):
    time: float = 0.0  # s
    mode: Mode = Mode.LIMP
    reason: str = ""
    warnings: tuple[str, ...] = ()
    requested: Velocity = STILL
    applied: Velocity = STILL
    pose: Pose = Pose()
    joints: Floats = ()
    sonar: Sonar = Sonar()
    bumpers: Bumpers = Bumpers()
    touch: Touch = Touch()
    stamina: Stamina = Stamina("", math.nan, math.nan, math.nan, math.nan)
    true_pose: Pose | None = None
    walks: tuple[Walk, ...] = ()  # the latest ones
    performances: tuple[Walk, ...] = ()  # likewise: animations, and ways to a posture

    @classmethod
    def from_json(cls, values: list[Any]) -> State:
        time, mode, reason, warnings, requested, applied, pose, joints, sonar, bumpers, touch, stamina, true, *goals = (
            values
        )
        return cls(
            time, Mode(mode), reason, tuple(warnings), Velocity(*requested), Velocity(*applied), Pose(*pose),
            tuple(joints), Sonar(*sonar), Bumpers(*bumpers), Touch(*touch), Stamina(*stamina), true and Pose(*true),
            *(tuple(Walk(number, Ending(ending), why) for number, ending, why in kind) for kind in goals),
        )  # fmt: skip


class Desk(Protocol):
    """Runs a robot a cycle at a time, and has a method for each of the `ORDERS`, which may raise UserError."""

    @property
    def name(self) -> str: ...

    @property
    def state(self) -> State: ...

    def cycle(self) -> None: ...

    def close(self) -> None:
        """It leaves the robot safe."""


class Link(Protocol):
    """From a program to a desk. Both calls raise NaoError."""

    @property
    def name(self) -> str: ...

    def order(self, name: str, *arguments: object) -> Any: ...

    def next_state(self) -> State:
        """After a cycle or so."""

    def close(self) -> None: ...


def obey(desk: Desk, name: str, *arguments: object) -> Any:
    """Raises NaoError."""
    if name not in ORDERS:
        raise NaoError(f"there is no order {name!r}")
    try:
        return getattr(desk, name)(*arguments)
    except UserError as error:
        raise NaoError(str(error)) from None


def latest(goals: Sequence[_T], is_over: Callable[[_T], bool]) -> list[_T]:
    """Those that a state tells of: the last few, and all that go on."""
    return [goal for place, goal in enumerate(goals, -len(goals)) if place >= -KEPT_WALKS or not is_over(goal)]


def accounts_of(goals: Iterable[tuple[int, Goal]]) -> tuple[Walk, ...]:
    return tuple(Walk(number, goal.ending, goal.reason) for number, goal in goals)


def cure_for(mode: Mode) -> str:
    """For a refusal to walk."""
    cures = {Mode.FALLEN: "call get_up", Mode.FALLING: "call get_up", Mode.LIFTED: "put it on the floor"}
    cures |= dict.fromkeys((Mode.LIMP, Mode.STIFF, Mode.RESTING), "call wake")
    cures |= dict.fromkeys((Mode.WAKING, Mode.GETTING_UP), "wait until it stands")
    cures |= dict.fromkeys((Mode.CROUCHING, Mode.SITTING), "call go_to_posture('stand')")
    cures[Mode.PLAYING] = "wait until the animation has ended, or call stop"
    return f"; {cures[mode]} first" if mode in cures else ""


def pose_of(x: float, y: float, z: float, qx: float, qy: float, qz: float, qw: float) -> Pose:
    return Pose(x, y, math.atan2(2.0 * (qw * qz + qx * qy), 1.0 - 2.0 * (qy * qy + qz * qz)))
