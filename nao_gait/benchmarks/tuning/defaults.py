"""The search that finds the defaults: an evolution strategy over all numbers of the default walk."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from fnmatch import fnmatchcase
from functools import cache, partial

import numpy as np

from nao_gait.benchmarks.tuning.objective import Merits, Weights, default_limits
from nao_gait.benchmarks.tuning.ordeals import Marks, marks_on
from nao_gait.benchmarks.tuning.search import Candidate, at_an_end, claim, open_study
from nao_gait.errors import UserError
from nao_gait.parameters import SPECS, Parameters
from nao_gait.signals import Array

try:
    import optuna
    from cmaes import SepCMA
except ImportError:
    raise UserError(
        'that search needs two libraries: run "pip install optuna cmaes", or take the [tune] extra'
    ) from None

_GROUPS = ("estimator", "gait", "limits", "balance", "landing", "posture", "swing", "arms")
_OWN_GROUPS = {"reactive": ("calm",)}  # beside the one with the generator's name
_POPULATION = 14  # trials in a generation, which all meet the same robots
_FIRST_SEED, _UNSEEN, _CHECKED = 10_000, 1000, 24  # of the robots to train on; and the first and the fewest others
_PROBED = 3  # robots on which a parameter must change nothing, at either end of its range, to be left out


def space_of(start: Parameters, patterns: Sequence[str]) -> dict[str, tuple[float, float]]:
    """The numbers whose names match, each with a range around its value. Raises UserError."""
    space, ceilings, groups = (
        {},
        default_limits(start),
        (*_GROUPS, start.gait.generator, *_OWN_GROUPS.get(start.gait.generator, ())),
    )
    for name, value in start.values().items():
        spec = SPECS[name]
        is_of_the_walk = name.partition(".")[0] in groups and type(value) is float and not (spec.read_only or spec.gone)
        if spec.bounds and is_of_the_walk and any(fnmatchcase(name, pattern) for pattern in patterns or "*"):
            (low, high), value = spec.bounds, min(float(value), ceilings.get(name, math.inf))
            reach = min(0.25 * (high - low), max(0.7 * abs(value), 0.08 * (high - low)))
            space[name] = max(value - reach, low), min(value + reach, ceilings.get(name, high))
    if unmatched := [pattern for pattern in patterns if not any(fnmatchcase(name, pattern) for name in space)]:
        raise UserError(f"{unmatched[0]!r} matches no number of the walk; try a name or a pattern such as 'balance.*'")
    return space


def _changes_anything(start: Parameters, name: str, ends: tuple[float, float]) -> bool:
    return any(
        marks_on(start, {name: end}, seed) != _plain_marks(start, seed)
        for seed in range(_FIRST_SEED, _FIRST_SEED + _PROBED)
        for end in ends
    )


@cache
def _plain_marks(start: Parameters, seed: int) -> Marks:
    return marks_on(start, {}, seed)


class DefaultsSearch:
    """CMA-ES. Each generation meets new robots, so that no luck is learnt. The study only keeps the scores."""

    def __init__(
        self,
        start: Parameters,
        weights: Weights,
        robots: int,
        storage: str,
        name: str,
        pool: Executor,
        patterns: Sequence[str],
    ) -> None:
        self.start, self.other_robots = start, max(2 * robots, _CHECKED)
        self._weights, self._robots, self._pool = weights, robots, pool
        space, self._study = space_of(start, patterns), open_study(storage, name)
        claim(self._study, start, weights, robots, list(patterns))
        if (idle := self._study.user_attrs.get("without_effect")) is None:
            effects = pool.map(partial(_changes_anything, start), space, space.values())
            idle = [name for name, has_effect in zip(space, effects) if not has_effect]
            self._study.set_user_attr("without_effect", idle)
        self.without_effect: list[str] = idle
        self._names = [name for name in space if name not in idle]
        if len(self._names) < 2:
            raise UserError("fewer than two of those parameters change the walk; use compare for one")
        self._lows, self._highs = np.array([space[name] for name in self._names]).T
        values = np.array([start.values()[name] for name in self._names], dtype=float)
        self._strategy = SepCMA(
            ((values - self._lows) / (self._highs - self._lows)).clip(0.0, 1.0),
            min(0.9 / math.sqrt(len(self._names)), 0.2),
            np.array([(0.0, 1.0)] * len(self._names)),
            seed=0,
            population_size=_POPULATION,
        )

    @property
    def trials_done(self) -> int:
        return len(self._study.trials)

    def run(self, trials: int, progress: Callable[[int], object]) -> None:
        """In whole generations. The same seed asks for the same trials again, so stored ones only need their scores."""
        scores = [trial.value for trial in self._study.trials]
        for generation in range(math.ceil(max(trials, len(scores)) / _POPULATION)):
            first, told = _FIRST_SEED + generation * self._robots, []
            for number, point in enumerate(
                [self._strategy.ask() for _ in range(_POPULATION)], generation * _POPULATION
            ):
                if number >= len(scores):
                    progress(number)
                    values = self._values(point)
                    scores.append(self._merits(values, range(first, first + self._robots)).score(self._weights))
                    self._study.add_trial(optuna.trial.create_trial(value=scores[-1], user_attrs=values))
                told.append((point, -scores[number]))
            self._strategy.tell(told)

    def validated(self) -> list[Candidate]:
        """The starting point, and then the strategy's mean, as the best single trial has mostly been lucky."""
        result = {name: float(f"{value:.3g}") for name, value in self._values(self._strategy.mean).items()}
        seeds = range(_UNSEEN, _UNSEEN + self.other_robots)
        return [Candidate(values, self._merits(values, seeds)) for values in ({}, result)]

    def at_an_end(self, values: Mapping[str, float]) -> list[str]:
        return at_an_end(dict(zip(self._names, zip(self._lows, self._highs))), values)

    def _values(self, point: Array) -> dict[str, float]:
        return dict(
            zip(self._names, (self._lows + point * (self._highs - self._lows)).clip(self._lows, self._highs).tolist())
        )

    def _merits(self, values: dict[str, float], seeds: range) -> Merits:
        marks = Marks(*np.mean(list(self._pool.map(partial(marks_on, self.start, values), seeds)), axis=0).tolist())
        return Merits(marks.speed, marks.robustness, marks.coolness)
