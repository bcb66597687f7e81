import math

import numpy as np
import pytest

from nao_gait.benchmarks.trials.odometry_fit import by_term, coverage, fit, joined, samples
from nao_gait.estimation.odometry_error import MEASURED, Drift, PoseCovariance, measured_errors
from nao_gait.parameters import files
from nao_gait.sim.trials import Journey, journey

from support import estimate

DT = 0.25


def path(moves, stepping=True):
    """The estimates of a robot that makes these moves ahead, aside and around, one in each update."""
    place, heading, estimates = 0j, 0.0, []
    for count, (ahead, aside, turn) in enumerate([(0.0, 0.0, 0.0), *moves]):
        place, heading = place + complex(ahead, aside) * np.exp(1j * (heading + turn / 2)), heading + turn
        soles = (0.0, 0.0, 0.01 * (count % 2) * stepping, 0.0, 0.0, 0.0)
        estimates.append(
            estimate(dt=DT, odometry=(place.real, place.imag, 0.0, math.remainder(heading, math.tau)), soles=soles)
        )
    return estimates


def covariance_after(estimates, drift):
    tracker = PoseCovariance()
    for each in estimates:
        tracker.update(each, drift)
    return tracker.matrix


def with_errors(moves, drift, rng):
    """The truth behind an odometry that has seen these moves."""
    forward, sideways, veer, scale, rate = rng.normal(0.0, drift[:5])
    place, heading = complex(*rng.normal(0.0, drift.first_position, 2)), rng.normal(0.0, drift.first_heading)
    poses = [(place.real, place.imag, 0.0, 0.0, 0.0, heading)]
    for ahead, aside, turn in moves:
        move = complex(ahead * (1 + forward), aside * (1 + sideways) + ahead * veer)
        place += move * np.exp(1j * (heading + turn / 2)) + complex(
            *rng.normal(0.0, drift.stepping_position * DT**0.5, 2)
        )
        noise = rng.normal(0.0, math.sqrt(drift.stepping_heading**2 * DT + drift.turning_heading**2 * abs(turn)))
        heading += turn * (1 + scale) + rate * DT + noise
        poses.append((place.real, place.imag, 0.0, 0.0, 0.0, heading))
    return np.array(poses)


TOUR = [(0.05, 0.0, 0.0)] * 20 + [(0.0, 0.0, 0.25)] * 10 + [(0.0, 0.03, 0.0)] * 10 + [(0.05, 0.0, 0.1)] * 20


def test_the_covariance_is_that_of_many_robots_with_such_errors():
    drift, rng = Drift(0.03, 0.05, 0.02, 0.01, 0.002, 0.005, 0.007, 0.01, 0.005, 0.02), np.random.default_rng(0)
    ends = np.array([with_errors(TOUR, drift, rng)[-1, (0, 1, 5)] for _ in range(1500)])
    whitening = np.linalg.inv(np.linalg.cholesky(covariance_after(path(TOUR), drift)))
    assert np.cov(whitening @ ends.T) == pytest.approx(np.eye(3), abs=0.12)


def test_a_wrong_heading_spreads_the_position_across_the_way():
    covariance = covariance_after(path([(0.05, 0.0, 0.0)] * 40), Drift(first_heading=0.1))
    assert covariance == pytest.approx(np.outer(*[(0.0, 0.2, 0.1)] * 2))


@pytest.mark.parametrize("errors", MEASURED.values(), ids=map(str, MEASURED))
def test_it_grows_with_steps_on_the_spot_and_not_in_a_stand(errors):
    first, on_the_spot = covariance_after(path([]), errors.drift), [(0.0, 0.0, 0.0)] * 40
    assert np.linalg.eigvalsh(first).min() > 0.0
    assert (covariance_after(path(on_the_spot, stepping=False), errors.drift) == first).all()
    assert (covariance_after(path(on_the_spot), errors.drift).diagonal() > first.diagonal()).all()


def test_the_fit_finds_a_known_drift():
    drift, rng = (
        Drift(forward_scale=0.04, turn_scale=0.03, first_position=0.002, first_heading=0.01),
        np.random.default_rng(0),
    )
    estimates = path([(0.0, 0.0, 0.0)] * 16, stepping=False) + path(TOUR)[1:]
    moves = [(0.0, 0.0, 0.0)] * 16 + TOUR
    walks = [Journey(False, estimates, with_errors(moves, drift, rng)) for _ in range(40)]
    found = fit(joined([by_term(walk) for walk in walks])).drift
    assert (found.forward_scale, found.turn_scale, found.first_heading) == pytest.approx((0.04, 0.03, 0.01), rel=0.3)


@pytest.mark.slow
def test_the_true_error_of_unseen_robots_lies_within_the_stated_bounds_about_as_often_as_it_should():
    parts, twist_ratios = [], []
    for seed in range(100, 110):
        parameters = files.load(files.LINKS[seed % 2])
        errors = measured_errors(parameters.robot.cycle, True, parameters.odometry.gyro_scale_error)
        parts.append(part := samples(journey(parameters, seed, seconds=12.0), errors.drift))
        twist_ratios.extend(part.twist_errors[part.stepping] / errors.stepping_twist)
    assert all(share > 0.8 for share in coverage(joined(parts), 0.95))
    assert all(0.2 < share < 0.8 for share in coverage(joined(parts), 0.5))
    assert np.sqrt(np.mean(np.square(twist_ratios), axis=0)) == pytest.approx(np.ones(6), abs=0.3)


def test_a_fall_widens_the_bounds_once():
    covariance, spreads = PoseCovariance(), []
    for pitches in ([0.0], [0.8, 1.5], [0.3, 1.4, 0.9, 0.1], [-1.5]):
        for pitch in pitches:
            covariance.update(estimate(tilt=(0.0, pitch)), Drift())
        spreads.append(covariance.matrix[0, 0])
    assert spreads == pytest.approx([0.0, 0.04, 0.04, 0.08])
