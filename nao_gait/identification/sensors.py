"""Fits the sensors' errors, each against what the other sensors say. It needs no simulator."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import least_squares

from nao_gait.identification.findings import Findings
from nao_gait.identification.log import Mask, stretches
from nao_gait.identification.motion import LONG_CYCLE, Motion
from nao_gait.identification.tilt import tilt_by_the_legs, tilts_of
from nao_gait.kinematics.spatial import from_euler
from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import LEFT
from nao_gait.model.links import MASS
from nao_gait.signals import Array
from nao_gait.sim.twin import Fitted

_PARTS = 8  # that are left out in turn, to see how much a result depends on any one
_FLAT, _GRIPPING = 0.9, 0.7  # of the way from a sole's middle to its cells

# What more data would not mend, from fits to two simulators whose truth is known.
_MOUNTING_ERROR = 0.008  # rad; the encoders' zeros and the floor enter it
_SWAY_ERROR, _TURN_ERROR, _SLOW_TURN_ERROR = 0.012, 0.009, 0.02  # the last is for a long cycle
_CELL_ERROR = 0.06

_MOST_MOUNTING = math.radians(3.5)  # more is a slope
_SWAY_TIME, _LEAST_SWAY = 0.3, 0.12  # s, and rad in all
_TURNING, _LEAST_TURN = 0.25, 0.6  # rad/s over two strides, and rad in all on the left foot
_MOST_SCALE_DOUBT, _MOST_SCALE_ERROR = 0.03, 0.2
_CELL_TIME, _CELL_NOISE, _CELL_SPREAD = 0.05, 6.0, 0.6  # s of smoothing; N; and how the cells' factors differ
_MOST_CELL_DOUBT = 0.2


def fit_mounting(motion: Motion, findings: Findings) -> None:
    """Gravity against the legs, at rest on a floor that is taken to be level."""
    frames = motion.resting & motion.log.usable & _flat_on_both(motion)
    errors = tilts_of(motion.acceleration[frames]) - tilt_by_the_legs(motion)[frames]
    for axis, name in enumerate(("imu_mounting.roll", "imu_mounting.pitch")):
        if not frames.any():
            findings.unknown[name] = "the robot never stood still on both feet"
        elif math.hypot(*np.median(errors, axis=0)) > _MOST_MOUNTING:
            findings.unknown[name] = "the floor seems to slope"
        else:
            findings.values[name] = Fitted(
                np.median(errors[:, axis]), math.hypot(errors[:, axis].std(), _MOUNTING_ERROR)
            )


def torso_rates(motion: Motion, findings: Findings) -> Array:
    """From the gyro, corrected as far as it is known. Without a z axis, the legs stand in for that."""
    rates = motion.gyro / [findings.value(f"gyro_scale.{axis}", 1.0) for axis in "xyz"] @ _imu_to_torso(findings).T
    if not motion.log.gyro[:, 2].any():
        rates[:, 2] = motion.leg_rates[np.arange(len(rates)), motion.loads.argmax(axis=1), 2]
    return np.asarray(rates)


def fit_gyro_scale(motion: Motion, findings: Findings) -> None:
    """The gyro against the legs, while a sole keeps its place."""
    gyro = motion.gyro @ _imu_to_torso(findings).T
    for axis, name in enumerate(("gyro_scale.x", "gyro_scale.y")):
        sways = np.array([(gyro[at, axis].sum(), motion.leg_rates[at, :, axis].sum() / 2.0) for at in _sways(motion)])
        sways = sways.reshape(-1, 2) * motion.cycle
        if np.abs(sways[:, 1]).sum(where=np.abs(sways[:, 1]) > 0.01) < _LEAST_SWAY:
            findings.unknown[name] = "the robot did not sway about that axis on flat soles, as in calibrate --walk"
        else:
            _note_scale(findings, name, sways[:, :1], sways[:, 1], _SWAY_ERROR)

    # Only the left hip has an encoder for its yaw, so play in the right one would pass for a turn.
    normal, name = motion.floor_normals[:, LEFT], "gyro_scale.z"
    read, true = (gyro * normal).sum(axis=1), (motion.leg_rates[:, LEFT] * normal).sum(axis=1)
    steady = np.abs(gaussian_filter1d(read, 0.25 / motion.cycle))
    frames = motion.alone[:, LEFT] & (steady > _TURNING)
    if not motion.log.gyro[:, 2].any():
        findings.unknown[name] = "the gyro has no such axis"
    elif steady[frames].sum() * motion.cycle < _LEAST_TURN:
        findings.unknown[name] = "the robot turned too little"
    else:  # The second column takes up the gyro's lag, and the sole's creep as the body speeds up.
        error = _TURN_ERROR if motion.cycle < LONG_CYCLE else _SLOW_TURN_ERROR
        columns = np.column_stack([read, np.gradient(read)])
        # A robot that rocks onto its toes or heels pivots there. The first choice of frames that agree counts.
        for reach in (_FLAT, _GRIPPING, math.inf):
            grips = np.abs(motion.centres[:, LEFT, 0]) < reach
            chosen = frames & grips & np.roll(grips, -1)
            if name not in findings.values and steady[chosen].sum() * motion.cycle >= _LEAST_TURN:
                findings.unknown.pop(name, None)
                _note_scale(findings, name, columns[chosen], true[chosen], error)


def fit_cells(motion: Motion, findings: Findings) -> None:
    """Whatever the robot does, the cells' true forces add up to its mass times its vertical acceleration."""
    width, usable = _CELL_TIME / motion.cycle, motion.log.usable
    rows = np.flatnonzero(gaussian_filter1d(usable * 1.0, width) > 0.999)[:: round(3.0 * width)]
    cells = gaussian_filter1d(motion.log.cells - motion.cell_zeros, width, axis=0)[rows]
    up = gaussian_filter1d(motion.acceleration, 10.0 * width, axis=0)
    felt = (motion.acceleration * up).sum(axis=1) / np.maximum(np.linalg.norm(up, axis=1), 1e-6)
    forces = (MASS + findings.value("load", 0.0)) * gaussian_filter1d(felt, width)[rows]
    if motion.alone.sum(axis=0).min() * motion.cycle < 1.0:
        findings.unknown |= {f"fsr_scale.{cell}": "the robot took too few steps" for cell in CELL_NAMES}
        return
    prior = (np.eye(8) - 1.0 / 8.0) / _CELL_SPREAD**2  # it draws the factors together, but not to any value
    covariance = np.linalg.inv(cells.T @ cells / _CELL_NOISE**2 + prior)
    factors = covariance @ cells.T @ forces / _CELL_NOISE**2
    for cell, factor, variance, most in zip(CELL_NAMES, factors, covariance.diagonal(), cells.max(axis=0)):
        doubt = math.hypot(math.sqrt(variance) / max(factor, 1e-6), _CELL_ERROR)
        if most < 0.5:
            findings.unknown[f"fsr_scale.{cell}"] = "the cell never felt anything"
        elif doubt > _MOST_CELL_DOUBT or factor < 0.5:
            findings.unknown[f"fsr_scale.{cell}"] = "the cell seldom carried a load of its own"
        else:
            findings.values[f"fsr_scale.{cell}"] = Fitted(1.0 / factor, doubt / factor)


def _imu_to_torso(findings: Findings) -> Array:
    return np.reshape(from_euler(*(findings.value(f"imu_mounting.{axis}", 0.0) for axis in ("roll", "pitch"))), (3, 3))


def _flat_on_both(motion: Motion) -> Mask:
    shares = motion.loads / np.maximum(motion.loads.sum(axis=1, keepdims=True), 1e-6)
    return np.asarray(
        motion.on_feet & (shares.min(axis=1) > 0.1) & (np.abs(motion.centres[..., 0]).max(axis=1) < _FLAT)
    )


def _sways(motion: Motion) -> Iterator[slice]:
    frames = round(_SWAY_TIME / motion.cycle)
    for stretch in stretches(_flat_on_both(motion) & motion.log.usable, 4 * frames):
        yield from (slice(start, start + frames) for start in range(stretch.start, stretch.stop - frames, frames))


def _note_scale(findings: Findings, name: str, read: Array, true: Array, error: float) -> None:
    """`read` has the gyro in its first column."""

    def factor(rows: Mask) -> float:
        plain = np.linalg.lstsq(read[rows], true[rows], rcond=None)[0]
        noise = max(2.2 * np.median(np.abs(read[rows] @ plain - true[rows])), 1e-6)
        return float(least_squares(lambda x: read[rows] @ x - true[rows], plain, loss="cauchy", f_scale=noise).x[0])

    value, doubt = _jackknife(factor, len(true))
    if abs(value - 1.0) > _MOST_SCALE_ERROR or not (doubt := math.hypot(doubt, error)) < _MOST_SCALE_DOUBT:
        findings.unknown[name] = "the gyro and the legs disagree too much, as when the feet slip"
    else:
        findings.values[name] = Fitted(1.0 / value, doubt / value**2)


def _jackknife(estimate: Callable[[Mask], float], rows: int) -> Fitted:
    parts = np.arange(rows) * _PARTS // rows
    others = [estimate(parts != part) for part in range(_PARTS)]
    return Fitted(estimate(parts >= 0), math.sqrt((_PARTS - 1) * np.var(others)))
