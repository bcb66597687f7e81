"""The robot lies on the floor, with its motors off."""

from __future__ import annotations

from nao_gait.behaviour.mode_kinds import MotorsOff
from nao_gait.signals import Mode


class Fallen(MotorsOff, name=Mode.FALLEN):
    """It can be woken once someone has put it back on its feet."""
