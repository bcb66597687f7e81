"""Tests that are judged by a rate, as a walk is chaotic: any change to the code or the processor gives other runs.

A test under `@robots(...)` takes a `seed`, and is run on so many robots. If all pass, that is it. If one fails, the
sample is enlarged, and the test fails if more robots fail than a sound walk would lose once in a hundred samples.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import count

import pytest
from scipy.stats import binom

FALSE_ALARMS = 0.01
_LEAST_ROBOTS, _GROWTH = 10, 3  # of an enlarged sample
_DRAWS_PER_ROBOT = 12  # after which what the test is about has not happened often enough


class _DidNotHappenError(Exception):
    pass


def only_if(happened):
    """A robot on which this has not happened does not count, and another is drawn."""
    if not happened:
        raise _DidNotHappenError


@dataclass(frozen=True)
class Sample:
    first_seed: int
    robots: int
    sound: float  # the share of the robots that pass, at least, while the walk is sound

    @property
    def enlarged(self):
        return max(_GROWTH * self.robots, _LEAST_ROBOTS)

    def chance_to_fail(self, allowed, passing):
        """Of the whole test, for a walk on which this share of the robots pass."""
        rest, failing = self.enlarged - self.robots, 1.0 - passing
        first = range(1, self.robots + 1)
        return sum(binom.pmf(n, self.robots, failing) * binom.sf(allowed - n, rest, failing) for n in first)

    @cached_property
    def allowed(self):
        """How many of the enlarged sample may fail."""
        return next(allowed for allowed in count() if self.chance_to_fail(allowed, self.sound) <= FALSE_ALARMS)

    def judge(self, test, offset=0):
        """Says which robots failed, if some did but no more than may."""
        failures, counted, first = {}, 0, self.first_seed + offset
        for seed in count(first):
            if counted >= (self.enlarged if failures else self.robots):
                return f"seeds {list(failures)} failed, of {counted} robots" if failures else ""
            if seed - first >= _DRAWS_PER_ROBOT * self.enlarged:
                pytest.fail(f"what the test is about happened on only {counted} of {seed - first} robots")
            try:
                test(seed)
            except _DidNotHappenError:
                continue
            except AssertionError as error:
                failures[seed] = error
            counted += 1
            if failures and len(failures) > self.allowed:
                raise AssertionError(
                    f"seeds {list(failures)} failed, of {counted} robots; {self.allowed} of {self.enlarged} may"
                ) from failures[seed]
        raise AssertionError


def robots(quick=0, slow=0, sound=0.98):
    """So many in the README's command, and so many others among the slow tests."""
    samples = [pytest.param(Sample(0, quick, sound), id="quick")] * bool(quick)
    samples += [pytest.param(Sample(quick, slow, sound), id="slow", marks=pytest.mark.slow)] * bool(slow)
    return pytest.mark.parametrize("seed", samples)


def slow_but(quick, cases):
    """For `parametrize`: all cases are slow tests, but for those at these places."""
    return [
        pytest.param(*(case if type(case) is tuple else (case,)), marks=[pytest.mark.slow] * (place not in quick))
        for place, case in enumerate(cases)
    ]
