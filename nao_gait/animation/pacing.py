"""Slows an animation down where it is too quick for the motors, or for its balance."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d

from nao_gait.animation.bodies import Bodies
from nao_gait.model.joints import LEGS, MAX_SPEED
from nao_gait.signals import Array

_SPEEDS = 0.8 * np.array(MAX_SPEED)
_SPEEDS[LEGS] = 0.55 * np.array(MAX_SPEED[LEGS])  # they carry the robot
# m by which the ZMP may be off the weight, ahead and aside: on both feet, and on one.
# Soft legs sway several times as far as that, if a dance meets their own rhythm.
_SWAY_ON_TWO, _SWAY_ON_ONE = np.array((0.012, 0.025)), np.array((0.012, 0.009))
_ROUNDS, _EASING = 8, 5  # the second in samples
_MOST_AT_ONCE = 1.6


def spread(values: Array, samples: int) -> Array:
    """A smooth curve that is nowhere below them, and falls off within about three times so many samples."""
    peaks = maximum_filter1d(values, 4 * samples + 1, axis=0, mode="nearest")
    return np.asarray(gaussian_filter1d(peaks, samples, axis=0, mode="nearest", truncate=2.0))


def paced(times: Array, joint_positions: Array, bodies: Bodies, heading: Array, on_one_foot: Array) -> Array:
    """New times for the samples. `on_one_foot` runs from 0 to 1."""
    allowed = _SWAY_ON_TWO + on_one_foot[:, None] * (_SWAY_ON_ONE - _SWAY_ON_TWO)
    for _ in range(_ROUNDS):
        speeds = np.abs(np.gradient(joint_positions, times, axis=0)) / _SPEEDS
        x, y = (bodies.zmp(times) - bodies.centre_of_mass[:, :2]).T
        sway = (x + 1j * y) * np.exp(-1j * heading)
        # Taking twice as long halves a speed, and quarters an acceleration.
        excess = np.maximum(speeds.max(axis=1), np.sqrt((np.abs((sway.real, sway.imag)).T / allowed).max(axis=1)))
        if excess.max() < 1.05:
            break
        stretch = spread(np.clip(excess, 1.0, _MOST_AT_ONCE), _EASING)
        times = np.concatenate(([0.0], np.cumsum(np.diff(times) * (stretch[1:] + stretch[:-1]) / 2.0)))
    return times
