"""Fits `estimation.odometry_error` to simulated journeys, and tests it on others. Run it with `python -m`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.stats import chi2

from nao_gait.estimation.odometry_error import Drift, Errors, PoseCovariance
from nao_gait.numerics import Floats
from nao_gait.parallel import run_all
from nao_gait.parameters import files
from nao_gait.signals import Array
from nao_gait.sim.trials import WAKE_TIME, Journey, journey

_ROBOTS = {"gyro": 40, "legs": 20}  # for each link, by where the heading comes from
_FOLDS = 4
_FIRST_GUESS, _BOUNDS = 0.01, (1e-4, 1.0)  # of each standard deviation


class Samples(NamedTuple):
    """A row for each update of the covariance, once the robot is up."""

    pose_errors: Array  # x, y, height, roll, pitch, yaw
    twist_errors: Array  # along and about x, y and z
    stepping: NDArray[np.bool_]
    covariances: Array  # of x, y and yaw


class Coverage(NamedTuple):
    """The shares of the true errors that lie within the stated bounds."""

    position: float
    heading: float


def joined(parts: Sequence[Samples]) -> Samples:
    return Samples(*map(np.concatenate, zip(*parts)))


def samples(walk: Journey, drift: Drift) -> Samples:
    tracker, time, rows = PoseCovariance(), 0.0, []
    for cycle, estimate in enumerate(walk.estimates):
        time += estimate.dt
        if tracker.update(estimate, drift) and time > WAKE_TIME:
            rows.append((cycle, tracker.stepping, tracker.matrix))
    cycles, stepping, covariances = map(np.array, zip(*rows))
    chosen = [walk.estimates[cycle] for cycle in cycles]
    errors = np.array([(*e.odometry[:3], *e.tilt, e.odometry[3]) for e in chosen]) - walk.truth[cycles]
    errors[:, 5] = np.unwrap(np.angle(np.exp(1j * errors[:, 5])))
    twists = np.array([(*e.velocity[:2], 0.0, 0.0, 0.0, e.velocity[2]) for e in chosen])  # as odom has them
    return Samples(errors, twists - _true_twists(walk)[cycles], stepping, covariances)


def _true_twists(walk: Journey) -> Array:
    """In the level frame, and unsmoothed: a filter takes a twist for that of its instant."""
    twists: Array = np.gradient(walk.truth, walk.estimates[-1].dt, axis=0)
    level = (twists[:, 0] + 1j * twists[:, 1]) * np.exp(-1j * walk.truth[:, 5])
    twists[:, 0], twists[:, 1] = level.real, level.imag
    return twists


def by_term(walk: Journey) -> Samples:
    """With a covariance for each term of `Drift` at one. The whole is their sum, weighted by the terms' squares."""
    alone = [samples(walk, Drift(**{name: 1.0})) for name in Drift._fields]
    return alone[0]._replace(covariances=np.stack([each.covariances for each in alone], axis=1))


def fit(terms: Samples) -> Errors:
    """The drift under which the errors from `by_term` are likeliest: first the heading's, then the position's."""
    pose_errors, twist_errors, stepping, bases = *terms[:3], terms.covariances.swapaxes(0, 1)
    turning = bases[:, :, 2, 2].max(axis=1) > 0.0  # which terms move the heading
    variances = np.zeros(len(bases))
    variances[turning] = _likeliest(pose_errors[:, 5:], bases[turning, :, 2:, 2:], 0.0)
    from_heading = np.tensordot(variances, bases, 1)
    variances[~turning] = _likeliest(pose_errors[:, :2], bases[~turning, :, :2, :2], from_heading[:, :2, :2])
    return Errors(
        Drift(*_rounded(np.sqrt(variances))),
        _rms(pose_errors[:, 2:5]),
        _rms(twist_errors[~stepping]),
        _rms(twist_errors[stepping]),
    )


def _likeliest(errors: Array, bases: Array, known: Array | float) -> Array:
    """The weights of `bases`, whose weighted sum and `known` make each error's covariance."""

    def cost(log_weights: Array) -> tuple[float, Array]:
        weights = np.exp(log_weights)
        inverses = np.linalg.inv(known + np.tensordot(weights, bases, 1))
        scaled = np.einsum("nij,nj->ni", inverses, errors)
        value = np.sum(scaled * errors) - np.linalg.slogdet(inverses)[1].sum()
        slopes = np.tensordot(bases, inverses - scaled[:, :, None] * scaled[:, None, :], 3)
        return float(value) / len(errors), weights * slopes / len(errors)

    start, bounds = np.full(len(bases), np.log(_FIRST_GUESS**2)), [np.log(np.square(_BOUNDS))] * len(bases)
    return np.asarray(np.exp(minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds).x))


def coverage(measured: Samples, probability: float) -> Coverage:
    """Each share would be `probability` if the errors were normal, with the stated covariance."""
    shifts, turns, covariances = measured.pose_errors[:, :2], measured.pose_errors[:, 5], measured.covariances
    squares = np.einsum("ni,nij,nj->n", shifts, np.linalg.inv(covariances[:, :2, :2]), shifts)
    return Coverage(
        float(np.mean(squares < chi2.ppf(probability, 2))),
        float(np.mean(turns**2 / covariances[:, 2, 2] < chi2.ppf(probability, 1))),
    )


def _rms(errors: Array) -> Floats:
    return _rounded(np.sqrt(np.mean(np.square(errors), axis=0)))


def _rounded(values: Array) -> Floats:
    return tuple(float(f"{value:.2g}") for value in values)


def cross_validated(terms: Sequence[Samples]) -> Samples:
    """Each journey's covariances come from a fit that has not seen it."""
    parts = []
    for fold in range(_FOLDS):
        drift = fit(joined([each for index, each in enumerate(terms) if index % _FOLDS != fold])).drift
        unseen = joined(terms[fold::_FOLDS])
        parts.append(unseen._replace(covariances=np.einsum("k,nkij->nij", np.square(drift), unseen.covariances)))
    return joined(parts)


def report(journeys: Sequence[Journey]) -> str:
    terms = [by_term(walk) for walk in journeys if not walk.fell]
    unseen, last = cross_validated(terms), _rms(np.array([each.pose_errors[-1] for each in terms]))
    lines = [
        f"{len(terms)} of {len(journeys)} robots stayed up.",
        f"They ended {np.hypot(last[0], last[1]):.2f} m and {np.degrees(last[5]):.0f}° rms off.",
        str(fit(joined(terms))),
        *(f"Within the {share:.0%} bounds: {coverage(unseen, share)}" for share in (0.5, 0.95)),
    ]
    return "\n".join(lines)


def main() -> None:
    for first_seed, link in enumerate(files.LINKS):
        for source, robots in _ROBOTS.items():
            seeds = range(first_seed, 2 * robots, 2)
            parameters = files.load(link, overrides={"odometry.use_yaw_gyro": source == "gyro", "sim.gyro_error": 0.0})
            title = f"{link}, heading from the {source}"
            journeys = run_all({seed: partial(journey, parameters, seed) for seed in seeds}, title)
            print(title, report(list(journeys.values())), sep="\n")


if __name__ == "__main__":
    main()
