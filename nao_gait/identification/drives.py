"""Fits the delay, the servos, the gears and the load, so that simulated joints follow the measured ones."""

from __future__ import annotations

import math
from collections.abc import Callable
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from nao_gait.identification.log import Mask
from nao_gait.identification.rollouts import Rollouts
from nao_gait.signals import Array
from nao_gait.sim.build import Build
from nao_gait.sim.twin import BY_JOINT, LEAST_PLAY, LEG_JOINTS

_JOINTS = len(LEG_JOINTS)
_NOISE = 0.004  # rad; a larger error counts less and less, as it comes from a foot that landed differently
_ALIKE_FOR = 0.07  # s over which a joint's errors are much the same, and so count once
_GOOD_ENOUGH = 4e-3  # share of the cost by which a step has to lower it


class _Unknown(NamedTuple):
    first: float
    step: float  # for the derivative: large enough to rise above the noise of the contacts
    doubt: float  # how far from `first` it may well be
    low: float
    high: float


# Gains and efficiencies are logarithms, and so is the inertia over its default.
_COMMON = {
    "dead_time": _Unknown(0.024, 0.0015, 0.05, 0.0, 0.135),
    "servo_gain": _Unknown(math.log(Build.servo_gain), 0.06, 0.7, math.log(12.0), math.log(200.0)),
    "gear_efficiency": _Unknown(math.log(Build.gear_efficiency), 0.06, 0.4, math.log(0.2), math.log(1.3)),
    "play": _Unknown(0.004, 0.0015, 0.03, 0.0, 0.09),
    "gear_friction": _Unknown(0.02, 0.004, 0.03, 0.0, 0.1),
    "load": _Unknown(0.05, 0.1, 0.3, 0.0, 1.5),
    "rotor_inertia": _Unknown(0.0, 0.12, 0.5, -1.2, 1.2),
}
_OWN = {  # what a joint adds to those
    "servo_gain": _Unknown(0.0, 0.12, 0.06, -1.5, 1.0),
    "gear_efficiency": _Unknown(0.0, 0.12, 0.06, -1.5, 1.0),
    "play": _Unknown(0.0, 0.002, 0.003, -0.09, 0.09),
}
NAMES = (*_COMMON, *(f"{kind}.{joint}" for kind in BY_JOINT for joint in LEG_JOINTS))
_FIRST, _STEPS, _DOUBTS, _LOW, _HIGH = np.array([*_COMMON.values(), *(_OWN[k] for k in BY_JOINT for _ in LEG_JOINTS)]).T
# The hips' shared motor has gears of another kind, so its play is free from the start.
_AT_FIRST = np.array([name in _COMMON or name == "play.LHipYawPitch" for name in NAMES])
_DOUBTS[NAMES.index("play.LHipYawPitch")] = _COMMON["play"].doubt
_ROUGH, _FINE = 6, 3  # times that the derivatives are worked out, at most
_FURTHER_STEPS = 5  # with the last of them
_FIRST_STEP, _FURTHEST = 3.0, 4.0  # steps, of the solver and of a nudge
_STALE = 2.0  # steps by which a value has to move before they are worked out anew


def usual_work(few: int, many: int) -> int:
    """About how many windows a fit plays."""
    return few * (6 + 4 * 2 * int(_AT_FIRST.sum())) + many * 2 * (len(NAMES) + int(_AT_FIRST.sum()) + _FURTHER_STEPS)


class DriveFit(NamedTuple):
    x: Array  # in the order of NAMES
    covariance: Array
    doubts_left: Array  # share of each one's first doubt that the recording has not taken away
    dead_time_scatter: float  # s between one window and the next

    @property
    def is_out_of_range(self) -> bool:
        """Whether a value has run against a limit that no robot comes near."""
        return bool((self.x >= _HIGH - 1e-6).any() or (self.x[1:3] <= _LOW[1:3] + 1e-6).any())


def build_of(x: Array) -> Build:
    dead_time, gain, efficiency, play, friction, load, inertia = x[: len(_COMMON)].tolist()
    gains, efficiencies, plays = x[len(_COMMON) :].reshape(len(BY_JOINT), _JOINTS)
    return Build(
        servo_gain=math.exp(gain),
        gear_efficiency=math.exp(efficiency),
        dead_time=max(dead_time, 0.0),
        backpack=max(load, 0.0),
        gear_friction=max(friction, 0.0),
        rotor_inertia=Build.rotor_inertia * math.exp(inertia),
        servo_gains=tuple(np.exp(gain + gains).tolist()),
        gear_efficiencies=tuple(np.exp(efficiency + efficiencies).tolist()),
        plays=tuple(np.maximum(play + plays, LEAST_PLAY).tolist()),
    )


def fit_drives(few: Rollouts, many: Rollouts, pool: Executor, progress: Callable[[int], object]) -> DriveFit:
    """What the joints share, on a `few` windows and on `many`; then each joint. `progress` gets windows played."""
    x, problem = _FIRST.copy(), _Problem(few, pool, progress)
    x[0] = problem.rough_dead_time()
    x, _, _ = _descend(problem, x, _AT_FIRST, _ROUGH)
    problem.rollouts = many
    x, _, _ = _descend(problem, x, _AT_FIRST, _FINE - 1)
    x, residuals, jacobian = _descend(problem, x, np.ones(len(x), bool), _FINE)

    # The windows' errors are independent of each other, but those within one are not.
    windows, rows = len(many.frames), len(residuals) - len(x)
    by_window = jacobian[:rows].reshape(windows, -1, len(x))
    pulls = np.einsum("wri,wr->wi", by_window, residuals[:rows].reshape(windows, -1))
    inverse = np.linalg.inv(jacobian.T @ jacobian)
    covariance = inverse @ (pulls.T @ pulls + jacobian[rows:].T @ jacobian[rows:]) @ inverse
    own_dead_times = pulls[:, 0] / np.square(by_window[..., 0]).sum(axis=1)
    return DriveFit(x, covariance, np.sqrt(inverse.diagonal()) / _DOUBTS, float(own_dead_times.std()))


class _Problem:
    def __init__(self, rollouts: Rollouts, pool: Executor, progress: Callable[[int], object]) -> None:
        self.rollouts, self._pool, self._progress = rollouts, pool, progress
        self._nudges = np.eye(len(NAMES))  # a row for each, in steps

    def errors(self, x: Array) -> Array:
        errors = _softened(self.rollouts.errors(build_of(x)) / _NOISE).ravel()
        self._progress(len(self.rollouts.frames))
        return np.asarray(errors * math.sqrt(self.rollouts.cycle / _ALIKE_FOR))

    def rough_dead_time(self) -> float:
        """The best of several. From one that is far off, the descent might match one step with the next."""
        tries = [np.concatenate([[dead_time], _FIRST[1:]]) for dead_time in np.arange(0.012, _HIGH[0], 0.024)]
        return float(tries[np.argmin([errors @ errors for errors in self._pool.map(self.errors, tries)])][0])

    def slopes(self, x: Array, free: Mask) -> Array:
        """The errors' derivatives, per step.

        They are taken to both sides: a difference that holds the errors' own noise would push every value one way.
        """
        nudges = self._nudges[free]
        sides = [x + sign * nudge * _STEPS for sign in (1.0, -1.0) for nudge in nudges]
        above, below = np.split(np.array(list(self._pool.map(self.errors, sides))), 2)
        slopes = np.linalg.solve(nudges[:, free], (above - below) / 2.0).T

        # Some values make up for each other, as a stiffer servo does for more play. Along such a valley the noise
        # would hide the slope, so the next nudges follow the valleys, and reach further there.
        shared = slopes[:, _AT_FIRST[free]]
        curvatures, directions = np.linalg.eigh(shared.T @ shared)
        reaches = np.sqrt(np.median(curvatures) / np.maximum(curvatures, 1e-9)).clip(1.0, _FURTHEST)
        self._nudges[np.ix_(_AT_FIRST, _AT_FIRST)] = (directions * reaches).T
        return np.asarray(slopes)


def _softened(errors: Array) -> Array:
    """As they are up to about 1. Beyond, their squares grow only in proportion."""
    return np.asarray(errors * np.sqrt(2.0 / (1.0 + np.sqrt(1.0 + np.square(errors)))))


def _descend(problem: _Problem, start: Array, free: Mask, derivatives: int) -> tuple[Array, Array, Array]:
    """The best values, with the residuals and their Jacobian there."""
    # The solver's first step is as long as its start, so that is shifted to be of a useful size.
    scale, origin = _STEPS[free], start[free] - _STEPS[free] * _FIRST_STEP
    places: list[Array] = []
    slopes = np.zeros(0)

    def whole(y: Array) -> Array:
        x = start.copy()
        x[free] = origin + scale * y
        return x

    def residuals(y: Array) -> Array:
        return np.concatenate([problem.errors(whole(y)), _softened((whole(y) - _FIRST) / _DOUBTS)[free]])

    def jacobian(y: Array) -> Array:
        nonlocal slopes
        if not places or (len(places) < derivatives and np.abs(y - places[-1]).max() > _STALE):
            places.append(y)
            slopes = problem.slopes(whole(y), free)
        away, tiny = ((whole(y) - _FIRST) / _DOUBTS)[free], 1e-6
        return np.vstack([slopes, np.diag((_softened(away + tiny) - _softened(away)) / tiny / _DOUBTS[free] * scale)])

    bounds = (_LOW[free] - origin) / scale - 1e-9, (_HIGH[free] - origin) / scale + 1e-9
    first, most = np.full(len(scale), _FIRST_STEP), derivatives + _FURTHER_STEPS
    fit = least_squares(residuals, first, jacobian, bounds, method="dogbox", ftol=_GOOD_ENOUGH, max_nfev=most)
    return whole(fit.x).clip(_LOW, _HIGH), fit.fun, fit.jac / scale
