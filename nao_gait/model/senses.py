"""The sonars, the bumpers, the touch sensors and the LEDs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from nao_gait.errors import UserError
from nao_gait.numerics import Floats

SONAR_RANGE = 0.2, 0.8  # m; anything nearer reads as the first, and beyond the second they only estimate
SONAR_CONE, SONAR_INTERVAL = math.radians(60.0), 0.1  # rad across, and s
LEDS = ("left_eye", "right_eye", "left_foot", "right_foot")
_LED_GROUPS = {"eyes": LEDS[:2], "feet": LEDS[2:]} | {name: (name,) for name in LEDS}
COLOURS: dict[str, Floats] = {
    "off": (0.0, 0.0, 0.0), "white": (1.0, 1.0, 1.0), "red": (1.0, 0.0, 0.0), "green": (0.0, 1.0, 0.0),
    "blue": (0.0, 0.0, 1.0), "yellow": (1.0, 1.0, 0.0), "magenta": (1.0, 0.0, 1.0), "cyan": (0.0, 1.0, 1.0),
}  # fmt: skip


class Sonar(NamedTuple):
    """The m to the nearest echo. Infinite without one, and NaN from a sonar that is absent or silent."""

    left: float = math.nan
    right: float = math.nan


class Bumpers(NamedTuple):
    """Which of the two bumpers at each toe are pressed."""

    left_foot_left: bool = False
    left_foot_right: bool = False
    right_foot_left: bool = False
    right_foot_right: bool = False


class Touch(NamedTuple):
    """Which of the touch sensors are touched."""

    chest: bool = False
    head_front: bool = False
    head_middle: bool = False
    head_rear: bool = False
    left_hand_back: bool = False
    left_hand_left: bool = False
    left_hand_right: bool = False
    right_hand_back: bool = False
    right_hand_left: bool = False
    right_hand_right: bool = False


def echo_of(reading: float) -> float:
    """A robot reads zero from a silent sonar, and some long distance for no echo."""
    return math.inf if reading > SONAR_RANGE[1] + 1e-6 else reading if reading > 0.0 else math.nan


def led_colours(name: str, colour: str | Iterable[float]) -> dict[str, Floats]:
    """Red, green and blue for each LED of that name or group. Raises UserError."""
    if not isinstance(name, str) or name not in _LED_GROUPS:
        raise UserError(f"there is no LED {name!r}; use {', '.join(_LED_GROUPS)}")
    shares: Floats = ()
    with suppress(KeyError, TypeError, ValueError):
        shares = COLOURS[colour] if isinstance(colour, str) else tuple(map(float, colour))
    if len(shares) != 3 or not all(0.0 <= share <= 1.0 for share in shares):
        raise UserError(f"{colour!r} is no colour; use {', '.join(COLOURS)}, or red, green and blue from 0 to 1")
    return dict.fromkeys(_LED_GROUPS[name], shares)
