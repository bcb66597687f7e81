"""An animation as one curve for each of the NAO's joints, whatever its file had."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nao_gait.animation.keys import Key, Timeline, polyline
from nao_gait.errors import FileError
from nao_gait.model.joints import INDEX, JOINT_NAMES, LOWER, UPPER, UPPER_BODY
from nao_gait.numerics import Floats
from nao_gait.signals import Array

LONGEST = 300.0  # s
_A_LITTLE, _ROUNDING = 1.0, 0.002  # rad beyond a range that are cut off, and that are not worth a word
_STILL = 0.15  # rad by which legs that only hold a pose may move
_SHOWN = 4  # names


class Curve(NamedTuple):
    """A joint's part of one timeline."""

    start: float  # s at which it sets off for its first key, from wherever it is
    times: Array
    angles: Array


class Animation(NamedTuple):
    name: str
    curves: dict[int, list[Curve]]  # by joint, in the order in which they start
    changes: tuple[str, ...] = ()  # against the file, in words

    @property
    def seconds(self) -> float:
        return max(float(curve.times[-1]) for curves in self.curves.values() for curve in curves)

    @property
    def has_legs(self) -> bool:
        return any(joint not in UPPER_BODY for joint in self.curves)

    @property
    def needs_legs(self) -> bool:
        """Choregraphe stores the legs with each key, even if only the head and arms move."""
        legs = [curves for joint, curves in self.curves.items() if joint not in UPPER_BODY]
        moves = any(np.ptp(np.concatenate([curve.angles for curve in curves])) > _STILL for curves in legs)
        return moves or len(legs) == len(self.curves)

    def poses(self, times: Array, start: Floats, early: float = 0.0) -> Array:
        """A row for each time. Joints that set off at once do so `early` seconds before zero."""
        poses = np.tile(start, (len(times), 1))
        for joint, curves in self.curves.items():
            for curve in curves:
                sets_off = curve.start or -early
                if (first := int(np.searchsorted(times, sets_off))) == len(times):
                    continue
                later, origin = times[first:], poses[first, joint]
                share = np.minimum((later - sets_off + 1e-9) / (curve.times[0] - sets_off + 1e-9), 1.0)
                angles = np.interp(later, curve.times, curve.angles)
                poses[first:, joint] = origin + (angles - origin) * share * share * (3.0 - 2.0 * share)
        return np.asarray(np.clip(poses, LOWER, UPPER))


def animation_of(name: str, timelines: Sequence[Timeline]) -> Animation:
    """Raises FileError."""
    curves: dict[int, list[Curve]] = {}
    unknown, excesses = dict[str, None](), dict[str, float]()
    for timeline in sorted(timelines, key=lambda timeline: timeline.start):
        if timeline.end > LONGEST:
            raise FileError(f"lasts {timeline.end:.4g} s or more, but the limit is {LONGEST:g} s")
        named = {joint_name: keys for joint_name, keys in timeline.keys.items() if keys}
        if right_hip := named.pop("RHipYawPitch", None):  # one motor turns both hips
            named.setdefault("LHipYawPitch", right_hip)
        unknown |= dict.fromkeys(joint_name for joint_name in named if joint_name not in INDEX)
        for joint in [INDEX[joint_name] for joint_name in named if joint_name in INDEX]:
            keys = _in_order(JOINT_NAMES[joint], named[JOINT_NAMES[joint]])
            if (excess := _excess(joint, keys)) > max(_ROUNDING, excesses.get(JOINT_NAMES[joint], 0.0)):
                excesses[JOINT_NAMES[joint]] = excess
            times, angles = polyline(keys)
            curves.setdefault(joint, []).append(Curve(timeline.start, timeline.start + times, angles))
    if not curves:
        raise FileError("moves no joint of a NAO" + f", but only {_listed(list(unknown))}" * bool(unknown))
    changes = [f"its {len(timelines)} timelines play once each"] * (len(timelines) > 1)
    changes += [f"left out {_listed(list(unknown))}, which a NAO lacks"] * bool(unknown)
    if excesses:
        changes.append(f"kept {_listed(list(excesses))} in range, by up to {max(excesses.values()):.3f} rad")
    return Animation(name, curves, tuple(changes))


def _in_order(name: str, keys: list[Key]) -> list[Key]:
    """Of two keys at one time, the second counts."""
    for before, key in pairwise([keys[0]._replace(time=0.0), *keys]):
        if key.time < before.time:
            raise FileError(f"line {key.line}: the time of {name} goes back from {before.time:g} to {key.time:g} s")
    return [key for key, after in pairwise(keys) if after.time - key.time > 1e-6] + keys[-1:]


def _excess(joint: int, keys: list[Key]) -> float:
    low, high = LOWER[joint], UPPER[joint]
    worst = max(keys, key=lambda key: max(low - key.angle, key.angle - high))
    if (excess := max(low - worst.angle, worst.angle - high)) > _A_LITTLE:
        raise FileError(
            f"line {worst.line}: {JOINT_NAMES[joint]} is {worst.angle:.4g} rad, far outside {low:.2f} to {high:.2f};"
            " are degrees and radians mixed up?"
        )
    for key in keys:
        if any(handle and abs(handle[1]) > 2.0 * (high - low) for handle in (key.before, key.after)):
            raise FileError(f"line {key.line}: a handle of {JOINT_NAMES[joint]} is far longer than that joint's range")
    return excess


def _listed(names: list[str]) -> str:
    shown = ", ".join(name[:40] if name.isalnum() else repr(name[:40]) for name in names[:_SHOWN])
    return shown + f" and {len(names) - _SHOWN} more" * (len(names) > _SHOWN)
