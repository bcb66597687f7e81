"""How the torso and the soles moved, as far as the sensors tell without a model of the servos."""

from __future__ import annotations

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import maximum_filter1d, minimum_filter1d
from scipy.spatial.transform import Rotation

from nao_gait.identification.log import Log, Mask
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.model.dimensions import FSR_POSITIONS
from nao_gait.model.joints import LEGS, SIDES
from nao_gait.model.links import WEIGHT
from nao_gait.signals import Array

LONG_CYCLE = 0.016  # s, between LoLA's and NAOqi's
_REST_TIME = 0.4  # s
_REST_JOINTS, _REST_GYRO = 0.005, 0.08  # rad and rad/s between the lowest and the highest value in that time
_ALONE = 0.05  # of the load, at most, on the other foot
_LEAST_LOAD = 0.2 * WEIGHT  # N as read; with less, something else holds the robot up
_CARRYING = 0.5  # of the usual load
_IN_THE_AIR = 0.1  # likewise, with the cells' zeros still in it


class Motion:
    """Rates are means from each frame to the next."""

    def __init__(self, log: Log) -> None:
        self.log, self.cycle = log, log.cycle
        soles = [soles_to_torso_of(tuple(pose)) for pose in log.joints.tolist()]
        self.soles_to_torso: Array = np.reshape([[sole.rotation for sole in pair] for pair in soles], (-1, 2, 3, 3))
        self.floor_normals: Array = self.soles_to_torso[..., 2]  # in the torso's frame, if that sole is flat
        turns = self.soles_to_torso[:-1] @ self.soles_to_torso[1:].swapaxes(2, 3)
        rates = Rotation.from_matrix(turns.reshape(-1, 3, 3)).as_rotvec().reshape(-1, 2, 3) / self.cycle
        self.leg_rates: Array = np.concatenate([rates, rates[-1:]])  # of the torso against each sole

        frames = round(_REST_TIME / self.cycle)
        still_legs, still_gyro = _swing(log.joints[:, LEGS], frames), _swing(log.gyro, frames)
        self.resting: Mask = (still_legs < _REST_JOINTS) & (still_gyro < _REST_GYRO)
        self.gyro_bias: Array = np.median(log.gyro[self.resting], axis=0) if self.resting.any() else np.zeros(3)
        self.gyro: Array = _means(log.gyro) - self.gyro_bias
        self.acceleration: Array = _means(log.acceleration)

        raw = log.cells.reshape(-1, 2, 4)
        totals = raw.sum(axis=(1, 2))
        usual = float(np.median(totals[felt])) if (felt := totals > _LEAST_LOAD).any() else np.inf
        self.on_feet: Mask = totals > _CARRYING * usual
        lifted = [raw[log.usable & (raw[:, side].sum(axis=1) < _IN_THE_AIR * usual), side] for side in SIDES]
        self.cell_zeros: Array = np.ravel([np.median(cells, axis=0) if len(cells) else np.zeros(4) for cells in lifted])
        cells = (raw - self.cell_zeros.reshape(2, 4)).clip(0.0)
        self.loads: Array = cells.sum(axis=2)  # N as read
        # Each centre of pressure, from -1 to 1 between the cells.
        self.centres: Array = cells @ np.sign(FSR_POSITIONS[0]) / np.maximum(self.loads, 1e-6)[..., None]
        alone = (self.loads > _CARRYING * usual) & (self.loads[:, ::-1] < _ALONE * self.loads) & log.usable[:, None]
        self.alone: Mask = alone & np.roll(
            alone, -1, axis=0
        )  # whether that foot carries the robot until the next frame


def _swing(values: Array, frames: int) -> Array:
    return np.asarray((maximum_filter1d(values, frames, axis=0) - minimum_filter1d(values, frames, axis=0)).max(axis=1))


def _means(samples: Array) -> Array:
    """The IMU repeats each value for a second cycle. A curve through the new ones is nearer the truth, and not late."""
    frames = np.arange(len(samples) + 1)
    changes = np.diff(samples, axis=0, prepend=np.inf).any(axis=1)
    fresh = np.flatnonzero(changes | ~np.roll(changes, 1))  # one that stays the same for longer is no repeat
    knots, values = np.append(fresh, len(samples)), np.vstack([samples[fresh], samples[-1:]])
    return np.asarray(np.diff(CubicSpline(knots, values).antiderivative()(frames), axis=0))
