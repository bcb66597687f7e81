"""The user's calls for the upper body: checked, noted for a recording, and allowed as far as the mode does."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nao_gait.behaviour.mode import BaseMode, UpperBodyRule
from nao_gait.behaviour.upper_body.controller import UpperBodyController
from nao_gait.behaviour.upper_body.motion import Motion
from nao_gait.behaviour.upper_body.trajectory import NAMES, CheckedPoints, Point, joints_of, number
from nao_gait.errors import UserError
from nao_gait.gait.goals import Outcome
from nao_gait.model.joints import JOINT_NAMES, UPPER_BODY
from nao_gait.numerics import Floats
from nao_gait.parameters.upper_body import UpperBody
from nao_gait.signals import NO_OVERLAY, TRY_AGAIN, Answer, Mode, Overlay, Readings

_ORDERS = {
    "follow": "follow",
    "halt": "halt",
    "cancel_motion": "cancel",
    "release": "release",
    "stiffness": "set_stiffness",
}
_NO_MAPPING = "give the joints as a mapping from names to numbers, such as {'HeadYaw': 0.5}"


class UpperBodyCalls:
    def __init__(self, mode: BaseMode, orders: deque[tuple[str, Any]]) -> None:
        self.mode, self.wake_pending = mode, False  # the supervisor keeps these two up to date
        self._controller, self._orders = UpperBodyController(), orders

    @property
    def warning(self) -> str:
        return self._controller.warning

    def wanted(self, joint: int, otherwise: float) -> float:
        return self._controller.wanted(joint, otherwise)

    def follow(self, names: Sequence[str], points: Sequence[Any], delay: float = 0.0) -> Motion:
        """The trajectory starts in `delay` seconds. Raises UserError, and then nothing changes."""
        usable = points if isinstance(points, CheckedPoints) else CheckedPoints(names, points)
        motion = self.begin(usable, delay)
        self._orders.append(("follow", (list(names), usable, delay)))
        return motion

    def begin(self, points: CheckedPoints, delay: float = 0.0) -> Motion:
        """As `follow`, for a caller that notes its own order."""
        self._check_mode()
        return self._controller.follow(points.joints, points, delay)

    def move(self, targets: Mapping[str, float], seconds: float) -> Answer:
        if not isinstance(targets, Mapping):
            return Answer(False, _NO_MAPPING)
        try:
            self.follow(list(targets), [Point(seconds, tuple(targets.values()), (0.0,) * len(targets))])
        except UserError as error:
            return Answer(False, str(error))
        return Answer(True, "moving" if self.mode.upper_body_rule is UpperBodyRule.FREE else "moving once awake")

    def halt(self, names: Iterable[str] | None = None) -> None:
        """Cancel the trajectories of these joints, or of all. They stay where they are. Raises JointError."""
        joints = joints_of(NAMES if names is None else names)
        self._orders.append(("halt", (_names(joints),)))
        self._controller.halt(joints, Outcome.CANCELLED, "cancelled")

    def cancel(self, number: int) -> None:
        """The motion of this number, and no other."""
        self._orders.append(("cancel_motion", (number,)))
        self._controller.cancel(number)

    def obey(self, kind: str, arguments: Sequence[Any]) -> None:
        """Make a call again that was noted for a recording. Calls of other kinds are passed over."""
        if kind in _ORDERS:
            getattr(self, _ORDERS[kind])(*arguments)

    def release(self, names: Iterable[str] | None = None) -> Answer:
        try:
            joints = joints_of(NAMES if names is None else [names] if isinstance(names, str) else names)
        except (UserError, TypeError) as error:
            return Answer(False, str(error))
        self._orders.append(("release", (_names(joints),)))
        self._controller.release(joints, "the joints were released")
        return Answer(True, "released")

    def set_stiffness(self, stiffnesses: Mapping[str, float]) -> Answer:
        if not isinstance(stiffnesses, Mapping):
            return Answer(False, _NO_MAPPING)
        try:
            joints = joints_of(stiffnesses)
            values = [number(value, 0.0, 1.0, f"the stiffness of {name}") for name, value in stiffnesses.items()]
            self._check_mode()
        except UserError as error:
            return Answer(False, str(error))
        self._orders.append(("stiffness", (dict(zip(_names(joints), values)),)))
        self._controller.set_stiffness(dict(zip(joints, values)))
        return Answer(True, "set")

    def step(self, readings: Readings, p: UpperBody) -> tuple[Overlay, Floats]:
        """The user's joints, and the stiffnesses of all."""
        mode, controller = self.mode, self._controller
        if not controller.in_use:
            return NO_OVERLAY, mode.stiffnesses
        if mode.upper_body_rule is UpperBodyRule.OVERRIDDEN:
            controller.drop(f"{mode.name.value}: {mode.reason}")
        elif mode.upper_body_rule is UpperBodyRule.RETURNS:
            controller.release(UPPER_BODY, f"{mode.name.value}: {mode.reason}")
        stiffnesses = controller.step(readings, mode.stiffnesses, p, mode.upper_body_rule is UpperBodyRule.WAITS)
        return controller.overlay, stiffnesses

    def _check_mode(self) -> None:
        mode = self.mode
        if mode.upper_body_rule not in (UpperBodyRule.FREE, UpperBodyRule.WAITS) and not self.wake_pending:
            cure = TRY_AGAIN if mode.name in (Mode.PLAYING, Mode.CROUCHING, Mode.SITTING) else "call wake first"
            cure = "call get_up first" if mode.name in (Mode.FALLING, Mode.FALLEN) else cure
            raise UserError(f"cannot move the head or arms while {mode.name.value} ({mode.reason}); {cure}")


def _names(joints: Iterable[int]) -> list[str]:
    return [JOINT_NAMES[joint] for joint in joints]
