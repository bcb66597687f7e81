"""The sonars, which are silent until someone subscribes, and the LEDs of the eyes and the feet."""

from __future__ import annotations

import logging
from contextlib import suppress
from typing import Any

from nao_gait.numerics import Floats
from nao_gait.robots.naoqi.chest_led import packed_colour
from nao_gait.robots.naoqi.keys import LED_GROUPS
from nao_gait.robots.naoqi.session import Session, first_line

_log = logging.getLogger(__name__)
_SUBSCRIBER = "nao_gait"


class SonarsAndLeds:
    def __init__(self) -> None:
        self._sonar: Any = None
        self._leds: Any = None
        self._colours: dict[str, Floats] = {}

    @property
    def sonars_on(self) -> bool:
        """Else ALMemory still has whatever they heard last."""
        return self._sonar is not None

    def connect(self, session: Session) -> None:
        self._sonar = self._leds = None
        with suppress(RuntimeError):  # the chest LED tells of it
            self._leds = session.service("ALLeds")
        for name, colour in list(self._colours.items()):
            self.set_led(name, colour)
        try:
            session.call(sonar := session.service("ALSonar"), "subscribe", _SUBSCRIBER)
            self._sonar = sonar
        except (RuntimeError, AttributeError) as error:
            _log.warning("the sonars stay silent, so the robot will not slow before obstacles: %s", first_line(error))

    def set_led(self, name: str, colour: Floats) -> None:
        self._colours[name] = colour
        if self._leds:
            with suppress(RuntimeError):  # it is set again with the next connection
                self._leds.fadeRGB(LED_GROUPS[name], packed_colour(colour), 0.0, _async=True)

    def restore(self, session: Session) -> None:
        with suppress(RuntimeError):
            for name in self._colours if self._leds else ():
                session.call(self._leds, "reset", LED_GROUPS[name])
            if self._sonar:
                session.call(self._sonar, "unsubscribe", _SUBSCRIBER)
