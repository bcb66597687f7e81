"""What some runs tell about all the robots that the seeds could have drawn."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy import stats

from nao_gait.benchmarks.figure import Figure, Statistic
from nao_gait.benchmarks.run_file import AT_LEAST
from nao_gait.signals import Array

CONFIDENCE = 0.95
AT_MOST, UNKNOWN = "at most", "unknown"
_QUANTILE = (1.0 + CONFIDENCE) / 2.0


class Summary(NamedTuple):
    """What cannot be told is NaN."""

    value: float
    low: float = math.nan  # the ends of its confidence interval
    high: float = math.nan
    bound: str = ""  # AT_LEAST, AT_MOST or UNKNOWN, if runs at the end of their search have gone into it
    falls: int = 0  # runs or pairs that are left out, as a fall left them without a value
    p: float = math.nan  # of a difference: how often chance alone makes one as large


def summary(figure: Figure, values: Array, statistic: Statistic = np.mean) -> Summary:
    """A mean has Student's interval, or Clopper and Pearson's if it is a share. Other statistics have none."""
    falls, values = int(np.isinf(values).sum()), values[np.isfinite(values)]
    if not len(values):
        return Summary(math.nan, falls=falls)
    value, low, high = float(statistic(values)), math.nan, math.nan
    if statistic is np.mean and figure.yes:
        shares = stats.binomtest(int(np.count_nonzero(values)), len(values)).proportion_ci(CONFIDENCE)
        low, high = figure.yes * shares.low, figure.yes * shares.high
    elif statistic is np.mean:
        low, high, _ = _student(values)
    is_held_down = statistic(values + (values >= figure.ceiling)) > value  # a longer search could have raised it
    return Summary(value, low, high, AT_LEAST if is_held_down else "", falls)


def difference(figure: Figure, first: Array, second: Array) -> Summary:
    """The second less the first, seed by seed, which takes out what the robots differ by."""
    falls, both = int((np.isinf(first) | np.isinf(second)).sum()), np.isfinite(first) & np.isfinite(second)
    first, second = first[both], second[both]
    if not both.any():
        return Summary(math.nan, falls=falls)
    gains = second - first
    low, high, p = _discordant(gains, figure.yes) if figure.yes else _student(gains)
    ended = bool((first >= figure.ceiling).any()), bool((second >= figure.ceiling).any())
    bound = {(False, False): "", (False, True): AT_LEAST, (True, False): AT_MOST, (True, True): UNKNOWN}[ended]
    return Summary(float(gains.mean()), low, high, bound, falls, p)


def _student(values: Array) -> tuple[float, float, float]:
    """The mean's interval, and the p of its being zero. Unlike scipy's own t-test, it takes runs that all agree."""
    if len(values) < 2:
        return math.nan, math.nan, math.nan
    mean, error = float(values.mean()), float(values.std(ddof=1)) / math.sqrt(len(values))
    spread = stats.t(len(values) - 1)
    reach = float(spread.ppf(_QUANTILE)) * error
    return mean - reach, mean + reach, float(2.0 * spread.sf(abs(mean) / error)) if error else float(not mean)


def _discordant(gains: Array, yes: float) -> tuple[float, float, float]:
    """For paired shares: Agresti and Min's interval, which stays open if no pair differs, and McNemar's exact test."""
    won, lost, pairs = int((gains > 0).sum()), int((gains < 0).sum()), len(gains) + 2
    middle = (won - lost) / pairs
    reach = float(stats.norm.ppf(_QUANTILE)) * math.sqrt(((won + lost + 1) / pairs - middle**2) / pairs)
    p = float(stats.binomtest(won, won + lost).pvalue) if won + lost else 1.0
    observed = (won - lost) / len(gains)
    return yes * max(min(middle - reach, observed), -1.0), yes * min(max(middle + reach, observed), 1.0), p
