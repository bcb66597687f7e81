"""The search that finds the defaults: an evolution strategy over all numbers of the default walk."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from fnmatch import fnmatchcase
from functools import partial
from typing import Any

import numpy as np
import optuna

from nao_gait.benchmarks.tuning.objective import Merits, Weights, default_limits
from nao_gait.benchmarks.tuning.ordeals import Marks, marks_on
from nao_gait.benchmarks.tuning.search import Candidate, Search
from nao_gait.errors import UserError
from nao_gait.parameters import SPECS, Parameters

_GROUPS = ("estimator", "gait", "limits", "balance", "landing", "posture", "swing", "arms")
_POPULATION = 14  # trials in a generation, which all meet the same robots
_FIRST_SEED, _UNSEEN, _CHECKED = 10_000, 1000, 24  # of the robots to train on; and the first and the fewest others
_LAST_GENERATIONS = 3  # whose mean is the result, as the best single trial has mostly been lucky


def space_of(start: Parameters, patterns: Sequence[str]) -> dict[str, tuple[float, float]]:
    """The numbers whose names match, each with a range around its value. Raises UserError."""
    space, ceilings, groups = {}, default_limits(start), (*_GROUPS, start.gait.generator)
    for name, value in start.values().items():
        spec = SPECS[name]
        is_of_the_walk = name.partition(".")[0] in groups and type(value) is float and not spec.read_only
        if spec.bounds and is_of_the_walk and any(fnmatchcase(name, pattern) for pattern in patterns or "*"):
            (low, high), value = spec.bounds, min(float(value), ceilings.get(name, math.inf))
            reach = min(0.25 * (high - low), max(0.7 * abs(value), 0.08 * (high - low)))
            space[name] = max(value - reach, low), min(value + reach, ceilings.get(name, high))
    if unmatched := [pattern for pattern in patterns if not any(fnmatchcase(name, pattern) for name in space)]:
        raise UserError(f"{unmatched[0]!r} matches no number of the walk; try a name or a pattern such as 'balance.*'")
    return space


def without_effect(start: Parameters, space: Mapping[str, tuple[float, float]], pool: Executor) -> list[str]:
    """Those that change nothing at all on one robot, at the further end of their range."""
    values = start.values()
    changes = [{name: max(ends, key=lambda end: abs(end - float(values[name])))} for name, ends in space.items()]
    plain, *changed = pool.map(partial(marks_on, start, seed=_FIRST_SEED), [{}, *changes])
    return [name for name, marks in zip(space, changed) if marks == plain]


class DefaultsSearch(Search):
    """Each generation meets new robots, so that no luck is learnt."""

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
        self._patterns = list(patterns)
        self._space = space_of(start, patterns)
        super().__init__(start, weights, robots, storage, name, pool, start)
        if (idle := self._study.user_attrs.get("without_effect")) is None:
            self._study.set_user_attr("without_effect", idle := without_effect(start, self._space, pool))
        self.without_effect: list[str] = idle
        self._space = {name: ends for name, ends in self._space.items() if name not in idle}
        if len(self._space) < 2:
            raise UserError("fewer than two of those parameters change the walk; use compare for one")
        values = start.values()
        self._study.sampler = optuna.samplers.CmaEsSampler(
            x0={name: min(max(float(values[name]), low), high) for name, (low, high) in self._space.items()},
            sigma0=min(0.8 / math.sqrt(len(self._space)), 0.2),
            popsize=_POPULATION,
            use_separable_cma=True,
        )

    @property
    def other_robots(self) -> int:
        return max(2 * self._robots, _CHECKED)

    def validated(self) -> list[Candidate]:
        """The starting point, and then the result."""
        last = self._study.get_trials(False, (optuna.trial.TrialState.COMPLETE,))[-_LAST_GENERATIONS * _POPULATION :]
        result = {name: float(f"{np.mean([trial.params[name] for trial in last]):.3g}") for name in self._space}
        seeds = range(_UNSEEN, _UNSEEN + self.other_robots)
        return [Candidate(values, self._merits(values, seeds)) for values in ({}, result)]

    def _terms(self) -> dict[str, Any]:
        return super()._terms() | {"--defaults": self._patterns}

    def _search_space(self) -> dict[str, tuple[float, float]]:
        return self._space

    def _seeds(self, trial: int) -> range:
        first = _FIRST_SEED + (trial - 1) // _POPULATION * self._robots  # the first trial is the starting point
        return range(first, first + self._robots)

    def _merits(self, values: Mapping[str, float], seeds: range) -> Merits:
        marks = Marks(*np.mean(list(self._pool.map(partial(marks_on, self.start, dict(values)), seeds)), axis=0))
        return Merits(float(marks.speed), marks.robustness, 1.0)
