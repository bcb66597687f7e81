"""The chest LED, through ALLeds."""

from __future__ import annotations

import logging
from contextlib import suppress
from typing import Any

from nao_gait.numerics import Floats
from nao_gait.robots.chest_light import Light
from nao_gait.robots.naoqi.session import Session, first_line

_log = logging.getLogger(__name__)
_GROUP = "ChestLeds"


def packed_colour(colour: Floats) -> int:
    red, green, blue = (round(255 * share) for share in colour)
    return red << 16 | green << 8 | blue


class ChestLed:
    def __init__(self) -> None:
        self._leds: Any = None
        self._shown: Light | None = None

    def connect(self, session: Session) -> None:
        self._leds = self._shown = None
        try:
            self._leds = session.service("ALLeds")
        except RuntimeError as error:
            _log.warning("the chest LED will not show the mode: %s", first_line(error))

    def show(self, light: Light) -> None:
        if self._leds and light is not self._shown:
            self._leds.fadeRGB(_GROUP, packed_colour(light.value), 0.0, _async=True)
            self._shown = light

    def restore(self, session: Session) -> None:
        if self._shown:
            with suppress(RuntimeError):
                session.call(self._leds, "reset", _GROUP)
