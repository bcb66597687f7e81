"""The robot rests, with its motors off."""

from __future__ import annotations

from nao_gait.behaviour.mode_kinds import MotorsOff
from nao_gait.signals import Mode


class Limp(MotorsOff, name=Mode.LIMP):
    """It waits for `wake`."""
