"""The torso's tilt through a whole run, which is better known afterwards than at the time."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from nao_gait.identification.motion import Motion
from nao_gait.signals import Array

_SMOOTHING = 0.8  # s; the gyro counts for what is quicker


def tilts_of(up: Array) -> Array:
    """Roll and pitch of a frame that sees the vertical along each row."""
    x, y, z = np.moveaxis(up, -1, 0)
    return np.stack([np.arctan2(y, z), np.arctan2(-x, np.hypot(y, z))], axis=-1)


def tilt_by_the_legs(motion: Motion) -> Array:
    """Against the floor, if the soles that carry are flat on it."""
    return tilts_of((motion.floor_normals * (motion.loads[..., None] ** 2 + 1e-6)).sum(axis=1))


def smoothed_tilt(motion: Motion, rates: Array) -> Array:
    """Against the floor. A sole rocks onto its edges, but is flat on average. `rates` are about the torso's axes."""
    legs, width = tilt_by_the_legs(motion), _SMOOTHING / motion.cycle
    (roll, pitch), (x, y, z) = legs.T, rates.T
    changes = np.column_stack(
        [x + np.tan(pitch) * (y * np.sin(roll) + z * np.cos(roll)), y * np.cos(roll) - z * np.sin(roll)]
    )
    by_the_gyro = (np.cumsum(changes, axis=0) - changes) * motion.cycle
    usable = motion.log.usable[:, None] + 1e-9
    drift = gaussian_filter1d(usable * (by_the_gyro - legs), width, axis=0) / gaussian_filter1d(usable, width, axis=0)
    return np.asarray(by_the_gyro - drift)


def slope(motion: Motion) -> Array:
    """rad between gravity and the normal of the floor, with the error of the IMU's mounting."""
    width = _SMOOTHING / motion.cycle
    by_gravity = tilts_of(gaussian_filter1d(motion.acceleration, width, axis=0))
    return np.asarray(np.linalg.norm(by_gravity - gaussian_filter1d(tilt_by_the_legs(motion), width, axis=0), axis=1))
