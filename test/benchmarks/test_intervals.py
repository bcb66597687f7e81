import math

import numpy as np
import pytest
from scipy import stats

from nao_gait.benchmarks.catalogue import FIGURES
from nao_gait.benchmarks.intervals import difference, summary
from nao_gait.benchmarks.trials.searches import highest

COST, SLOPE, FALLS = (FIGURES[name] for name in ("cost_of_transport", "uphill_deg", "full_stick_falls"))


def test_a_mean_and_a_paired_difference_have_students_interval():
    rng = np.random.default_rng(0)
    first = rng.normal(2.0, 0.5, 8)
    second = first + rng.normal(0.1, 0.02, 8)
    own, gain, theirs = summary(COST, first), difference(COST, first, second), stats.ttest_rel(second, first)
    assert own[1:3] == pytest.approx(stats.t.interval(0.95, 7, first.mean(), stats.sem(first)))
    assert (*gain[1:3], gain.p) == pytest.approx((*theirs.confidence_interval(), theirs.pvalue))
    assert gain.low > 0.0 > summary(COST, second).low - own.high  # only the pairing shows it


def test_runs_that_all_agree_and_a_single_run():
    same = np.array([2.0, 2.0, 2.0])
    assert difference(COST, same, same) == (0.0, 0.0, 0.0, "", 0, 1.0)
    assert math.isnan(summary(COST, same[:1]).low)


def test_no_fall_in_20_runs_is_no_proof_that_there_is_none():
    none = np.zeros(20)
    assert summary(FALLS, none)[:3] == pytest.approx((0.0, 0.0, 1.0 - 0.025 ** (1 / 20)))
    assert difference(FALLS, none, none).low < -0.05 < 0.05 < difference(FALLS, none, none).high


def test_the_interval_of_two_paired_rates_holds_the_truth_95_times_in_100():
    pairs = np.random.default_rng(0).choice(4, (400, 20), p=[0.6, 0.2, 0.05, 0.15])  # none, second, first, both
    gains = [difference(FALLS, 1.0 * (row >= 2), 1.0 * (row % 2)) for row in pairs]
    assert np.mean([gain.low < 0.15 < gain.high for gain in gains]) > 0.92


def test_runs_that_a_fall_left_without_a_value_are_counted_and_left_out():
    values = np.array([1.0, math.inf, 3.0, math.nan])
    assert (summary(COST, values).value, summary(COST, values).falls) == (2.0, 1)
    gain = difference(COST, np.array([0.0, 0.0, math.inf, 0.0]), values)
    assert (gain.value, gain.falls) == (1.0, 2)
    assert math.isnan(summary(COST, values[1:2]).value)


def test_what_rests_on_the_end_of_a_search_says_at_least():
    some, none = np.array([20.0, 16.0]), np.array([14.0, 16.0])
    assert [summary(SLOPE, some, statistic).bound for statistic in (np.mean, max, min)] == ["at least", "at least", ""]
    assert summary(SLOPE, np.array([20.0, 20.0]), min).bound == "at least"
    pairs = (none, some), (some, none), (some, some), (none, none)
    assert [difference(SLOPE, *pair).bound for pair in pairs] == ["at least", "at most", "unknown", ""]


@pytest.mark.parametrize(("edge", "found"), [(1.0, 0.0), (13.0, 12.0), (20.0, 20.0), (90.0, 20.0)])
def test_a_search_ends_at_the_edge_or_at_its_ceiling(edge, found):
    assert highest(lambda level: level <= edge, 2.0, 20.0) == found
