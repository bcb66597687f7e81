"""Calms a warm robot's walk, slows a hot or flat one, and then has it sit down."""

from __future__ import annotations

import math

from nao_gait.model.joints import JOINT_NAMES
from nao_gait.model.thermal import IDLE_TEMPERATURE, time_to
from nao_gait.monitors.stamina import Forecast, Stamina
from nao_gait.numerics import approach, clamp
from nao_gait.parameters.safety import Supervisor
from nao_gait.signals import Readings

_SLOWEST = 0.4  # share of the speed limits that is left just before sitting down
_HEAT_RATE = 10.0  # °C/s and
_CHARGE_RATE = 0.2  # share/s at which readings are believed, so that one bad frame does nothing
_COOLING = 3.0  # °C below the resting temperature before it may wake again
_WARM = 0.5  # of the way from idle to the slowing temperature, from which a joint counts as warm


class Health:
    def __init__(self) -> None:
        self.speed_share = 1.0
        self.slowed_by = ""  # each is a reason, or empty
        self.must_rest = ""
        self.cannot_wake = ""
        self.overheated = False
        self.shares = (1.0, 1.0)  # of the speed limits that the heat leaves, and the battery
        self.warmth = 0.0  # how near the hottest joint is to slowing the robot, from 0 to 1
        self._temperature = self._battery = math.nan
        self._hottest, self._forecast = "", Forecast()

    def stamina(self, p: Supervisor) -> Stamina:
        heat, left = self._temperature, self._forecast.walking_left(p.slow_temperature, p.slow_battery)
        cooling = math.nan if math.isnan(heat) else time_to(_warm(p), heat) if heat > _warm(p) else 0.0
        return Stamina("" if math.isnan(heat) else self._hottest, heat, left, cooling, self._battery)

    def update(self, readings: Readings, p: Supervisor, is_walking: bool = False) -> None:
        if math.isnan(readings.temperature) and math.isnan(readings.battery):
            return
        self._temperature = heat = _follow(self._temperature, readings.temperature, _HEAT_RATE * readings.dt)
        self._battery = charge = _follow(self._battery, readings.battery, _CHARGE_RATE * readings.dt)
        self._hottest = JOINT_NAMES[readings.health.hottest]
        self._forecast.update(readings.dt, heat, charge, is_walking)
        self.warmth = _progress(heat, _warm(p), p.slow_temperature)
        hot, flat = (
            _progress(heat, p.slow_temperature, p.rest_temperature),
            _progress(-charge, -p.slow_battery, -p.rest_battery),
        )
        worst, too_hot = max(hot, flat), heat > p.rest_temperature - _COOLING
        self.shares = 1.0 - hot * (1.0 - _SLOWEST), 1.0 - flat * (1.0 - _SLOWEST)
        self.speed_share = min(self.shares)
        self.slowed_by = "" if not worst else "hot joints" if hot >= flat else "a low battery"
        self.must_rest, self.cannot_wake, self.overheated = "", "", hot == 1.0
        if too_hot:
            self.cannot_wake = f"a joint is at {heat:.0f} °C and has to cool"
        elif flat == 1.0:
            self.cannot_wake = f"the battery is at {charge:.0%}"
        if worst == 1.0:
            self.must_rest = self.cannot_wake


def _warm(p: Supervisor) -> float:
    return IDLE_TEMPERATURE + _WARM * (p.slow_temperature - IDLE_TEMPERATURE)


def _follow(value: float, reading: float, max_change: float) -> float:
    return value if math.isnan(reading) else reading if math.isnan(value) else approach(value, reading, max_change)


def _progress(value: float, start: float, end: float) -> float:
    """0 up to `start` or if unknown, and 1 from `end` on, also when a user has set the two out of order."""
    if value >= end:
        return 1.0
    return clamp((value - start) / (end - start), 0.0, 1.0) if value > start else 0.0
