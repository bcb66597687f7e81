"""A parameter search with Optuna, which can be resumed, and shared through a database."""

from __future__ import annotations

import warnings
import zlib
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from nao_gait.benchmarks.tuning.objective import Merits, Weights, merits_on, search_space, within_defaults
from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.parameters import SPECS, Parameters
from nao_gait.parameters.history import ALWAYS_BRISK, ESTIMATION_BEFORE, WALK_BEFORE
from nao_gait.sim.twin import Twin

try:
    import optuna
    from sqlalchemy.exc import SQLAlchemyError
except ImportError:
    raise UserError('the search needs Optuna: run "pip install optuna", or take the [tune] extra') from None

_UNSEEN = 1000  # the first seed of the robots for validation
_FINALISTS = 3
_END = 0.05  # of a range
_BEFORE = WALK_BEFORE | ESTIMATION_BEFORE | ALWAYS_BRISK  # for parameters that are newer than a study
_COMPLETE = (optuna.trial.TrialState.COMPLETE,)


class Candidate(NamedTuple):
    values: dict[str, float]  # empty for the parameters that the search started from
    merits: Merits  # on robots that it did not train on


def _contents(parameters: Parameters) -> dict[str, str]:
    """A twin or its calibration may have been written anew under the same name."""
    if not (twin := parameters.sim.twin):
        return {}
    path = parameters.robot.calibration
    read = Twin.load(Path(twin)), Calibration.load(Path(path)) if path else None
    text = repr(read).replace(f", servos={Calibration.servos}", "")  # as before a calibration had them
    return {"a twin and calibration whose checksum stood": f"{zlib.crc32(text.encode()):08x}"}


def _completed(terms: Mapping[str, Any]) -> dict[str, Any]:
    """With the parameters that are newer than the study."""
    known = _BEFORE | dict(terms)
    gone = {name: value for name, value in known.items() if name in SPECS and SPECS[name].gone}
    return Parameters().preset(gone).values() | known


def _as_begun(start: Parameters, plain: Parameters, terms: Mapping[str, Any]) -> Parameters:
    """A study of an earlier release has scored that release's defaults, and can go on only with those."""
    then, own, usual = _completed(terms), start.values(), plain.values()
    is_same_kind = all(terms.get(name) == own[name] for name in ("gait.generator", "robot.cycle"))
    if not is_same_kind or terms.keys() >= own.keys():
        return start
    seeded = {"estimator.servo_softness"} - terms.keys()  # by the twin, and not by the user
    heirs = {spec.heir: own[spec.heir] for spec in SPECS.values() if spec.heir}  # or a gone one would move them
    return start.updated(heirs | {name: then[name] for name in own if own[name] == usual[name] or name in seeded})


def open_study(storage: str, name: str) -> Any:
    """Raises UserError."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Optuna calls the sampler's options experimental
        sampler = optuna.samplers.TPESampler(multivariate=True, constant_liar=True)
    try:
        return optuna.create_study(
            storage=storage, sampler=sampler, study_name=name, direction="maximize", load_if_exists=True
        )
    except (SQLAlchemyError, ImportError, ValueError, RuntimeError) as error:  # the URL may hold a password
        raise UserError(f"cannot open the study's storage: {getattr(error, 'orig', None) or error}") from None


def claim(study: Any, start: Parameters, weights: Weights, robots: int, defaults: list[str] | None = None) -> bool:
    """Whether the study is new. Raises UserError if it was begun on other terms, as its scores would not compare."""
    terms = {"--defaults": defaults, "weights": list(weights), "robots": robots, **_contents(start), **start.values()}
    if not (known := study.user_attrs.get("terms")):
        study.set_user_attr("terms", terms)
        return True
    known = _completed(known)
    if other := [name for name, value in terms.items() if known.get(name) != value]:
        raise UserError(
            f"that study was begun with {other[0]} at {known.get(other[0])}; use the same, or another --study"
        )
    return False


def at_an_end(space: Mapping[str, tuple[float, float]], values: Mapping[str, float]) -> list[str]:
    """A sentence for each of these values that lies at an end of the range that was searched."""
    lines = []
    for name, (low, high) in space.items():
        if name in values and not _END < (share := (values[name] - low) / (high - low or 1.0)) < 1.0 - _END:
            end = "upper" if share > 0.5 else "lower"
            lines.append(
                f"{name} is {values[name]:g}, at the {end} end of the range searched, {low:.4g} to {high:.4g}."
            )
    return lines


class Search:
    def __init__(
        self,
        start: Parameters,
        weights: Weights,
        robots: int,
        storage: str,
        name: str,
        pool: Executor,
        plain: Parameters | None = None,
    ) -> None:
        """`plain` is `start` without the user's own values. Where those two agree, an older study keeps its walk."""
        self._weights, self._robots, self._pool = weights, robots, pool
        self._study, self.other_robots = open_study(storage, name), 2 * robots
        self.start = start = _as_begun(start, plain or Parameters(), self._study.user_attrs.get("terms", {}))
        self._space = search_space(start)
        if claim(self._study, start, weights, robots):
            self._study.enqueue_trial({name: start.values()[name] for name in self._space}, skip_if_exists=True)

    @property
    def trials_done(self) -> int:
        return len(self._study.get_trials(False, _COMPLETE))

    def run(self, trials: int, progress: Callable[[int], object]) -> None:
        """Until the study has so many, whoever made them. A trial that was interrupted does not count."""
        while (done := self.trials_done) < trials:
            progress(done)
            self._study.optimize(self._score, n_trials=1)

    def validated(self) -> list[Candidate]:
        """The starting point, then the best trials, each on twice as many other robots."""
        best = sorted(self._study.get_trials(False, _COMPLETE), key=lambda trial: -(trial.value or 0.0))
        finalists = [trial.params for trial in best if trial.number][:_FINALISTS]
        rounded: list[dict[str, float]] = [{}]
        for values in finalists:  # an earlier release's trials may have gone above the default limits
            rounded.append(within_defaults({name: float(f"{value:.4g}") for name, value in values.items()}, self.start))
        return [
            Candidate(values, self._merits(values, range(_UNSEEN, _UNSEEN + self.other_robots))) for values in rounded
        ]

    def at_an_end(self, values: Mapping[str, float]) -> list[str]:
        return at_an_end(self._space, values)

    def _score(self, trial: Any) -> float:
        values = {name: trial.suggest_float(name, *bounds) for name, bounds in self._space.items()}
        return self._merits(values, range(self._robots)).score(self._weights)

    def _merits(self, values: Mapping[str, float], seeds: range) -> Merits:
        return Merits(
            *np.mean(list(self._pool.map(partial(merits_on, self.start.updated(values)), seeds)), axis=0).tolist()
        )
