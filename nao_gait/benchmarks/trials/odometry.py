"""How true the odometry is, and how true its stated errors are."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nao_gait.benchmarks.trials.measures import awake, is_up
from nao_gait.benchmarks.trials.odometry_fit import Coverage, coverage, samples
from nao_gait.estimation.odometry_error import measured_errors
from nao_gait.parameters import Parameters
from nao_gait.signals import Array, Velocity
from nao_gait.sim.trials import journey

_SPEEDS = (0.1, 0.2, 0.3, -0.12)  # m/s


def best_forward_scale(parameters: Parameters, seed: int) -> float:
    """The `odometry.forward_scale` with which this robot would have measured its way right."""
    rig, true, measured = awake(parameters, seed), 0.0, 0.0
    for speed in _SPEEDS:
        place, belief = rig.simulation.pose[:2], rig.estimate.odometry[:2]
        rig.run(4.0, Velocity(speed))
        true += math.dist(place, rig.simulation.pose[:2])
        measured += math.dist(belief, rig.estimate.odometry[:2])
    return parameters.odometry.forward_scale * true / measured if is_up(rig) and measured else math.inf


class JourneyErrors(NamedTuple):
    position: float  # m and
    heading: float  # rad at the end
    within_half: Coverage  # of the bounds that `odom` states for 50 %
    within_most: Coverage  # and for 95 %
    standing_twist: Array  # rms along and about x, y and z; NaN for a robot that never stood
    stepping_twist: Array


def journey_errors(parameters: Parameters, seed: int) -> JourneyErrors | None:
    """None after a fall."""
    if (walk := journey(parameters, seed)).fell:
        return None
    p = parameters.odometry
    found = samples(walk, measured_errors(parameters.robot.cycle, p.use_yaw_gyro, p.gyro_scale_error).drift)
    x, y, *_, heading = found.pose_errors[-1].tolist()
    standing, stepping = (
        np.sqrt(np.mean(np.square(found.twist_errors[when]), axis=0)) if when.any() else np.full(6, math.nan)
        for when in (~found.stepping, found.stepping)
    )
    return JourneyErrors(
        math.hypot(x, y), abs(heading), coverage(found, 0.5), coverage(found, 0.95), standing, stepping
    )
