"""The postures that a user can ask for, also by NAOqi's names."""

from __future__ import annotations

from enum import Enum

from nao_gait.errors import UserError


class Posture(str, Enum):
    STAND = "stand"
    CROUCH = "crouch"
    SIT = "sit"


_NAMES = {posture.value: posture for posture in Posture}
_NAMES |= {"standinit": Posture.STAND, "standzero": Posture.STAND, "sitrelax": Posture.SIT}


def posture_of(name: object) -> Posture:
    """Raises UserError."""
    if isinstance(name, str) and (posture := _NAMES.get(name.strip().lower().replace("_", ""))):
        return posture
    raise UserError(f"there is no posture {name!r:.40}; use sit, stand or crouch")
