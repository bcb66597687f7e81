"""What the chest LED tells a person beside the robot."""

from __future__ import annotations

from enum import Enum

from nao_gait.signals import Mode


class Light(Enum):
    """Red, green and blue, each from 0 to 1."""

    LIMP = (0.0, 0.0, 1.0)
    READY = (0.0, 1.0, 0.0)
    WALKING = (1.0, 1.0, 1.0)
    WARNING = (1.0, 0.6, 0.0)
    FAULT = (1.0, 0.0, 0.0)


def light_for(mode: Mode, warned: bool) -> Light:
    """White stands for any motion, so rising and crouching too."""
    if mode in (Mode.FALLING, Mode.FALLEN):
        return Light.FAULT
    if warned or mode in (Mode.LIFTED, Mode.STIFF):
        return Light.WARNING
    is_still = mode in (Mode.STANDING, Mode.CROUCHING, Mode.SITTING)
    return Light.LIMP if mode is Mode.LIMP else Light.READY if is_still else Light.WALKING
