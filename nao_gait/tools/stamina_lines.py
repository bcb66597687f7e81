"""The robot's heat and charge in words."""

from __future__ import annotations

import math

from nao_gait.monitors.stamina import Stamina

_UNKNOWN = "the robot does not report it"


def _minutes(seconds: float) -> str:
    return f"about {seconds / 60.0:.0f} min" if seconds >= 60.0 else "under a minute"


def stamina_lines(stamina: Stamina) -> dict[str, str]:
    joint, temperature, left, cooling, charge = stamina
    cools = f"cool after {_minutes(cooling)} of rest" if cooling else "which is cool"
    if math.isnan(left):
        walking = "not known" + " until it has walked for half a minute" * bool(joint or charge > 0.0)
    elif left == math.inf:
        walking = "no limit in sight at this pace"
    else:
        walking = f"{_minutes(left)} at this pace, and then it slows" if left else "none at full speed"
    return {
        "hottest joint": f"{joint} at {temperature:.0f} °C, {cools}" if joint else _UNKNOWN,
        "charge": _UNKNOWN if math.isnan(charge) else f"{100.0 * charge:.0f} %",
        "walking left": walking,
    }
