"""Slows a hot or flat robot, and then has it sit down."""

from __future__ import annotations

import math

from nao_gait.numerics import approach, clamp
from nao_gait.parameters.safety import Supervisor
from nao_gait.signals import Readings

_SLOWEST = 0.4  # share of the speed limits that is left just before sitting down
_HEAT_RATE = 10.0  # °C/s and
_CHARGE_RATE = 0.2  # share/s at which readings are believed, so that one bad frame does nothing
_COOLING = 3.0  # °C below the resting temperature before it may wake again


class Health:
    def __init__(self) -> None:
        self.speed_share = 1.0
        self.slowed_by = ""  # each is a reason, or empty
        self.must_rest = ""
        self.cannot_wake = ""
        self.overheated = False
        self.shares = (1.0, 1.0)  # of the speed limits that the heat leaves, and the battery
        self._temperature = self._battery = math.nan

    def update(self, readings: Readings, p: Supervisor) -> None:
        if math.isnan(readings.temperature) and math.isnan(readings.battery):
            return
        self._temperature = heat = _follow(self._temperature, readings.temperature, _HEAT_RATE * readings.dt)
        self._battery = charge = _follow(self._battery, readings.battery, _CHARGE_RATE * readings.dt)
        hot, flat = (
            _progress(heat, p.slow_temperature, p.rest_temperature),
            _progress(-charge, -p.slow_battery, -p.rest_battery),
        )
        worst, warm = max(hot, flat), heat > p.rest_temperature - _COOLING
        self.shares = 1.0 - hot * (1.0 - _SLOWEST), 1.0 - flat * (1.0 - _SLOWEST)
        self.speed_share = min(self.shares)
        self.slowed_by = "" if not worst else "hot joints" if hot >= flat else "a low battery"
        self.must_rest, self.cannot_wake, self.overheated = "", "", hot == 1.0
        if warm:
            self.cannot_wake = f"a joint is at {heat:.0f} °C and has to cool"
        elif flat == 1.0:
            self.cannot_wake = f"the battery is at {charge:.0%}"
        if worst == 1.0:
            self.must_rest = self.cannot_wake


def _follow(value: float, reading: float, max_change: float) -> float:
    return value if math.isnan(reading) else reading if math.isnan(value) else approach(value, reading, max_change)


def _progress(value: float, start: float, end: float) -> float:
    """0 up to `start` or if unknown, and 1 from `end` on, also when a user has set the two out of order."""
    if value >= end:
        return 1.0
    return clamp((value - start) / (end - start), 0.0, 1.0) if value > start else 0.0
