"""Compares each leg joint with its mirror image. The two were built alike, so a difference is wear."""

from __future__ import annotations

import math
from collections.abc import Iterator

from nao_gait.sim.twin import ALL, LEG_JOINTS, Twin

_SURE = 3.0  # standard deviations
_MORE_PLAY, _PLAY_RATIO = 0.004, 1.5  # rad, and times the other's
_WEAKER = 0.75  # of the other's gain or efficiency


def worn_joints(twin: Twin) -> dict[str, str]:
    """Each that is much worse than its mirror image, with a sentence that says how."""
    found = {}
    for joint in LEG_JOINTS[1:]:
        mirror = {"L": "R", "R": "L"}[joint[0]] + joint[1:]
        if flaws := list(_flaws(twin, joint, mirror)):
            found[joint] = f"{joint} is much worse than {mirror}: {', and '.join(flaws)}. Have its gear checked."
    return found


def _flaws(twin: Twin, joint: str, mirror: str) -> Iterator[str]:
    if (pair := _differing(twin, "play", joint, mirror)) and pair[0] > max(pair[1] + _MORE_PLAY, pair[1] * _PLAY_RATIO):
        yield f"it has {math.degrees(pair[0]):.1f}° of play either way against {math.degrees(pair[1]):.1f}°"
    for kind, words in (("servo_gain", "stiffness"), ("gear_efficiency", "torque")):
        if (pair := _differing(twin, kind, joint, mirror)) and pair[0] < _WEAKER * pair[1]:
            yield f"it has {pair[0] / pair[1]:.0%} of that joint's {words}"


def _differing(twin: Twin, kind: str, joint: str, mirror: str) -> tuple[float, float] | None:
    """Both values, if they surely differ. The uncertainty that all joints share does not part them."""
    names = [f"{kind}.{key}" for key in (joint, mirror, ALL)]
    if not all(name in twin.values for name in names):
        return None
    own, other, common = (twin.values[name] for name in names)
    shares = (1.0, 1.0) if kind == "play" else (own.value / common.value, other.value / common.value)
    variance = own.uncertainty**2 + other.uncertainty**2 - sum((s * common.uncertainty) ** 2 for s in shares)
    return (own.value, other.value) if (own.value - other.value) ** 2 > _SURE**2 * variance else None
