"""Made-up inputs for single stages."""

from pathlib import Path

import numpy as np

from nao_gait import Parameters, SensorFrame
from nao_gait.model.links import WEIGHT
from nao_gait.model.poses import STAND
from nao_gait.signals import BOTH_FEET, Estimate, Readings, Stride

ROOT = Path(__file__).parent.parent
DT = 0.012
UP = (0.0, 0.0, 9.81)
EVEN_CELLS = (0.7 * WEIGHT / 8,) * 8


def parameters(**groups):
    """`parameters(gait={"lean": 0.1})`"""
    return Parameters().updated(
        {f"{g}.{name}": value for g, values in groups.items() for name, value in values.items()}
    )


def readings(**changes):
    return Readings(DT, (0.0, 0.0, 0.0), UP, EVEN_CELLS, STAND, STAND)._replace(**changes)


def estimate(**changes):
    at_rest = Estimate(DT, (0.0, 0.0), (0.0,) * 3, (WEIGHT / 2,) * 2, (0.0,) * 4, BOTH_FEET, (0.0,) * 4, (0.0,) * 3)
    return at_rest._replace(**changes)


def stride(**changes):
    standing = Stride(
        (0.01, 0.0, 0.31, 0.0, 0.0), (0.0, 0.05, 0.0, 0.0, 0.0, 0.0), (0.0, -0.05, *[0.0] * 4), (0.5, 0.5)
    )
    return standing._replace(**changes)


def frame(cycle, **changes):
    values = {
        "time": cycle * DT,
        "gyro": [0.0, 0.0, 0.0],
        "acceleration": list(UP),
        "foot_forces": np.reshape(EVEN_CELLS, (2, 4)).tolist(),
        "joint_positions": list(STAND),
    }
    return SensorFrame(**values | changes)
