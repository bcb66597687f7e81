"""What the sensor gate lets through."""

import numpy as np
import pytest

from nao_gait import SensorFrame
from nao_gait.model.poses import STAND
from nao_gait.sensing.gate import SensorGate

CYCLE = 0.012


def gyro_after(*readings):
    gate = SensorGate()
    for cycle, gyro in enumerate(readings):
        frame = SensorFrame(
            time=cycle * CYCLE,
            gyro=np.array(gyro),
            acceleration=np.array([0.0, 0.0, 9.81]),
            foot_forces=np.full(8, 6.0),
            joint_positions=np.array(STAND),
        )
        gate.admit(frame, CYCLE, legs_move=False)
    return gate.gyro.value


def test_a_hard_landing_that_jolts_every_axis_of_the_gyro_is_believed():
    assert gyro_after((1.0, -1.5, 2.0), (-2.5, 2.0, -1.5)) == (-2.5, 2.0, -1.5)


@pytest.mark.parametrize("axis", range(3))
def test_a_spike_on_one_axis_of_the_gyro_does_not_cost_the_other_two(axis):
    spike, expected = [0.4] * 3, [0.4] * 3
    spike[axis], expected[axis] = 8.0, 0.1
    assert gyro_after((0.1, 0.1, 0.1), spike) == tuple(expected)


def test_a_leap_of_the_gyro_that_lasts_is_believed():
    assert gyro_after((0.0, 0.0, 0.0), *[(0.0, 6.0, 0.0)] * 6) == (0.0, 6.0, 0.0)
