"""The judge of the chaotic tests."""

import numpy as np
import pytest

from rates import FALSE_ALARMS, Sample, only_if


def share_that_fails(sample, passing, samples=4000):
    rng, failed = np.random.default_rng(0), 0

    def test(_):
        if rng.random() >= passing:
            raise AssertionError

    for _ in range(samples):
        try:
            sample.judge(test)
        except AssertionError:
            failed += 1
    return failed / samples


@pytest.mark.parametrize("sample", [Sample(0, 1, 0.98), Sample(0, 4, 0.95), Sample(0, 9, 0.9)], ids=str)
def test_a_sound_walk_passes_99_times_in_100_and_a_broken_one_does_not(sample):
    expected = sample.chance_to_fail(sample.allowed, sample.sound)
    assert expected <= FALSE_ALARMS < sample.chance_to_fail(sample.allowed - 1, sample.sound)
    assert share_that_fails(sample, sample.sound) == pytest.approx(expected, abs=0.004)
    assert share_that_fails(sample, 0.0, 10) == 1.0
    assert share_that_fails(sample, 0.3, 400) > 0.6


def test_robots_on_which_it_did_not_happen_do_not_count():
    counted = []
    assert not Sample(10, 3, 0.98).judge(lambda seed: (only_if(seed % 4 == 0), counted.append(seed)))
    assert counted == [12, 16, 20]
    with pytest.raises(pytest.fail.Exception, match="happened on only 0 of"):
        Sample(0, 3, 0.98).judge(lambda _: only_if(False))
