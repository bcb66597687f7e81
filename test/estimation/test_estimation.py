import math
from itertools import pairwise

import numpy as np
import pytest

from nao_gait import Parameters
from nao_gait.estimation.estimator import StateEstimator
from nao_gait.estimation.foot_sensors import FootSensors
from nao_gait.estimation.support import SupportDetector
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import from_euler, rotate, transpose
from nao_gait.model.dimensions import FSR_POSITIONS
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.model.links import WEIGHT
from nao_gait.retired.walking_bias import WalkingBias
from nao_gait.signals import BOTH_FEET, NO_FOOT

from support import DT, UP, parameters, readings


def feed(estimator, seconds, **changes):
    return [estimator.step(readings(**changes)) for _ in range(round(seconds / DT))][-1]


def gravity_at(roll, pitch):
    return rotate(transpose(from_euler(roll, pitch)), UP)


def test_a_large_gyro_bias_is_gone_after_the_first_rest():
    state = feed(StateEstimator(Parameters()), 0.5, gyro=(math.radians(-18), 0.03, -0.03))
    assert state.rates == pytest.approx((0, 0, 0), abs=1e-3)
    assert state.tilt == pytest.approx((0, 0), abs=2e-3)


def test_a_bias_that_shifts_in_motion_is_tracked():
    estimator, rng = StateEstimator(Parameters()), np.random.default_rng(0)
    feed(estimator, 1.0)
    for _ in range(round(120 / DT)):
        shaken = tuple((UP + rng.normal(0, 1.0, 3)).tolist())
        state = estimator.step(readings(gyro=(0.004, -0.004, 0.0), acceleration=shaken))
    assert estimator.attitude.bias[:2] == pytest.approx((0.004, -0.004), abs=0.001)
    assert state.tilt == pytest.approx((0, 0), abs=0.015)


def test_a_slow_steady_tipping_is_not_taken_for_bias():
    estimator = StateEstimator(Parameters())
    feed(estimator, 4.0)
    for cycle in range(250):
        state = estimator.step(readings(gyro=(0.0, 0.05, 0.0), acceleration=gravity_at(0, 0.05 * cycle * DT)))
    assert state.tilt[1] == pytest.approx(0.15, abs=0.005)


def test_impacts_move_the_tilt_less_when_distrusted():
    def error(distrust):
        estimator = StateEstimator(parameters(estimator={"filter": "thesis", "impact_distrust": distrust}))
        feed(estimator, 1.0)
        return abs(feed(estimator, 0.05, acceleration=(12.0, 0.0, 19.0)).tilt[1])

    assert error(Parameters().estimator.impact_distrust) < error(0.0) / 3


def test_turning_while_leaning_does_not_roll_the_estimate():
    estimator = StateEstimator(parameters(estimator={"learn_mounting": False}))
    held_up = {"acceleration": gravity_at(0, 0.3), "foot_forces": (0.0,) * 8}
    feed(estimator, 1.0, **held_up)
    state = feed(estimator, 0.288, **held_up, gyro=rotate(from_euler(0, -0.3), (0, 0, 2.0)))
    assert state.tilt == pytest.approx((0, 0.3), abs=0.015)
    assert state.odometry[3] == pytest.approx(0.56, abs=0.03)


@pytest.mark.parametrize("up", [(9.81, 0, 0), (-9.81, 0, 0), (0, 9.81, 0), (0, 0, -9.81)])
def test_recovers_when_the_robot_is_stood_up_unseen_by_the_gyro(up):
    estimator = StateEstimator(Parameters())
    lying = feed(estimator, 1.0, acceleration=up)
    assert math.cos(lying.tilt[0]) * math.cos(lying.tilt[1]) < 0.05
    assert feed(estimator, 1.0).tilt == pytest.approx((0, 0), abs=0.01)


def test_a_crooked_imu_is_levelled_by_the_legs_but_a_slope_is_not():
    assert feed(StateEstimator(Parameters()), 2, acceleration=gravity_at(0.02, -0.025)).tilt == pytest.approx(
        (0, 0), abs=1e-3
    )
    assert feed(StateEstimator(Parameters()), 2, acceleration=gravity_at(0, 0.1)).tilt[1] == pytest.approx(
        0.1, abs=1e-3
    )


@pytest.mark.parametrize(("gap", "disputed"), [(0.025, 0.025), (-0.025, -0.025), (0.06, 0.02), (0.1, 0.0)])
def test_the_legs_dispute_a_small_lasting_pitch_in_a_walk_but_not_a_slope(gap, disputed):
    bias, soles = WalkingBias(), soles_to_torso_of((0.0,) * 25)
    assert [bias.update(DT, gap, soles, (25.0, 25.0)) for _ in range(1500)][-1] == 0.0
    assert [bias.update(DT, gap, soles, (50.0, 0.0)) for _ in range(1500)][-1] == pytest.approx(disputed, abs=1e-4)


def test_unequal_cells_calibrate_themselves():
    rng, feet = np.random.default_rng(1), FootSensors()
    gains = np.array([0.35, 1.1, 0.5, 0.8, 0.9, 0.4, 1.05, 0.6])
    for step in range(600):
        truth = np.zeros((2, 4))
        truth[step % 2] = WEIGHT * rng.dirichlet(np.ones(4) * 2)
        cells = tuple((truth.ravel() * gains + 0.12).tolist())
        for _ in range(20):
            feet.learn(DT, cells, 9.81)
    loads, centres = feet.measure(cells)
    assert np.array(feet.gains) * gains == pytest.approx(1, abs=0.08)
    assert loads == pytest.approx((0, WEIGHT), abs=1.5)
    assert centres[2:] == pytest.approx(truth[RIGHT] @ np.array(FSR_POSITIONS[RIGHT]) / WEIGHT, abs=0.002)


@pytest.mark.parametrize(
    ("on_the_left", "rate", "raised", "offset"),
    [(10.0, 0.0, RIGHT, 6.0), (10.0, 40.0, RIGHT, 0.0), (1.0, 0.0, RIGHT, 0.0), (10.0, 0.0, LEFT, 0.0)],
    ids=["in the air", "landing", "sharing the weight", "on the floor"],
)
def test_a_foot_in_the_air_shows_its_offset_within_one_swing(on_the_left, rate, raised, offset):
    feet = FootSensors()
    for time in np.arange(8) * DT:
        feet.learn(DT, (on_the_left,) * 4 + (6.0 + rate * time, 0.0, 0.0, 0.0), 9.81, stepping=True, raised=raised)
    assert feet.zeros[4] == pytest.approx(offset, abs=0.1)


@pytest.mark.parametrize(("later", "offset"), [(0.1, 0.9), (4.0, 4.0), (12.0, 4.0)])
def test_an_offset_is_taken_back_at_once_when_the_cell_reads_less(later, offset):
    feet = FootSensors()
    feet.zeros[5] = 4.0
    feet.learn(0.012, (6.0,) * 5 + (later, 6.0, 6.0), 9.81)
    assert feet.zeros[5] == pytest.approx(offset)


def test_an_animation_that_slowly_shifts_the_weight_shows_no_offset():
    feet = FootSensors()
    for time in np.arange(60) * DT:
        load = 6.0 + 20.0 * (1.0 - np.cos(2.0 * np.pi * time / 3.0))
        feet.learn(DT, (1.0,) * 4 + (load, 0.0, 0.0, 0.0), 9.81, stepping=True, raised=RIGHT)
    assert feet.zeros[4] == pytest.approx(0.0, abs=0.1)


def test_being_carried_does_not_spoil_the_calibration():
    feet = FootSensors()
    before = list(feet.gains)
    for _ in range(2000):
        feet.learn(DT, (0.3,) * 8, 9.81)
    assert feet.gains == before


def supports(stretches):
    detector, p = SupportDetector(), Parameters().estimator
    return [detector.update(0.01, loads, p) for loads, frames in stretches for _ in range(frames)]


def test_load_that_rebounds_is_one_support_change():
    left_step = [((45, 0), 7), ((12, 26), 5), ((42, 10), 6), ((15, 17), 4), ((30, 12), 11)]
    seen = supports([*left_step, ((1, 48), 33)] * 10)
    assert sum(a != b for a, b in pairwise(seen)) == 19
    assert (seen[0], seen[-1]) == (LEFT, RIGHT)


def test_standing_is_both_feet_and_lifted_is_none():
    assert supports([((45, 0), 30), ((18, 34), 60)])[-1] == BOTH_FEET
    assert supports([((45, 0), 30), ((0.5, 0.5), 15)])[-1] == NO_FOOT


def test_a_correction_of_the_tilt_at_rest_is_no_motion():
    estimator = StateEstimator(parameters(estimator={"learn_mounting": False}))
    feed(estimator, 1.0)
    states = [estimator.step(readings(acceleration=gravity_at(0, 0.04))) for _ in range(80)]
    assert states[-1].tilt[1] == pytest.approx(0.04, abs=0.002)
    assert max(abs(state.com_velocity[0]) for state in states) < 0.03
