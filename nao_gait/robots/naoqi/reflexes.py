"""NAOqi's own motions and reflexes, which would fight the walk."""

from __future__ import annotations

import logging
from contextlib import suppress

from nao_gait.robots.naoqi.session import Session, first_line

_log = logging.getLogger(__name__)
_FALL_MANAGER = ("FallManager", ())
# Each has ALMotion methods get<name>Enabled(*arguments) and set<name>Enabled(*arguments, flag).
_REFLEXES: list[tuple[str, tuple[str, ...]]] = [
    _FALL_MANAGER,
    ("PushRecovery", ()),
    ("SmartStiffness", ()),
    *(("CollisionProtection", (arm,)) for arm in ("LArm", "RArm")),
    *((name, (chain,)) for name in ("IdlePosture", "Breath") for chain in ("Legs", "LArm", "RArm", "Head")),
]
_LIFE_TIMEOUT_MS = 20000  # the robot sits down before the call returns


class Reflexes:
    """Remembers what was on across reconnections, so that it is the owner's settings that come back."""

    def __init__(self) -> None:
        self.fall_manager_refusal = ""
        self._turned_off: list[tuple[str, tuple[str, ...]]] = []

    def turn_off(self, session: Session, keep: tuple[str, ...] = ()) -> None:
        self.fall_manager_refusal = ""
        for reflex in _REFLEXES:
            name, arguments = reflex
            try:
                if name not in keep and _is_on(session, name, arguments):
                    session.call(session.motion, f"set{name}Enabled", *arguments, False)
                    self._turned_off += [] if reflex in self._turned_off else [reflex]
            except AttributeError:  # this NAOqi does not have it
                continue
            except RuntimeError as error:
                if reflex == _FALL_MANAGER:
                    self.fall_manager_refusal = first_line(error)
                _log.warning("NAOqi did not turn %s off: %s", name, first_line(error))

    def restore(self, session: Session | None) -> None:
        self.fall_manager_refusal = ""
        try:
            while self._turned_off and session:
                name, arguments = self._turned_off[0]
                session.call(session.motion, f"set{name}Enabled", *arguments, True)
                del self._turned_off[0]
        except RuntimeError as error:
            _log.error("restoring NAOqi's reflexes failed: %s", first_line(error))
        if self._turned_off:
            names = ", ".join(dict.fromkeys(name for name, _ in self._turned_off))
            _log.error("these stay off until NAOqi restarts: %s", names)


def _is_on(session: Session, name: str, arguments: tuple[str, ...]) -> bool:
    try:
        return bool(session.call(session.motion, f"get{name}Enabled", *arguments))
    except AttributeError:  # without a getter, assume the factory's setting
        return name not in ("IdlePosture", "Breath")


def end_own_motion(session: Session) -> None:
    """Stop NAOqi's walk and Autonomous Life. That is not started again on exit, as the robot would stand up."""
    with suppress(AttributeError):
        session.call(session.motion, "stopMove")
    try:
        life = session.service("ALAutonomousLife")
    except RuntimeError:
        return
    if session.call(life, "getState") != "disabled":
        _log.warning("turning Autonomous Life off, on which NAOqi sits the robot down")
        session.call(life, "setState", "disabled", timeout_ms=_LIFE_TIMEOUT_MS)
