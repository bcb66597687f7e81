"""Tests that are judged by a rate, as a walk is chaotic: any change to the code or the processor gives other runs.

A test under `@robots(...)` takes a `seed`, and is run on so many robots. If all pass, that is it. If one fails, the
sample is enlarged, and the test fails if more robots fail than a sound walk would lose once in a hundred samples.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice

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

    def _outcomes(self, test, offset):
        """Of each robot that counts: its seed, and what it failed with, if anything."""
        first, counted = self.first_seed + offset, 0
        for seed in count(first):
            if seed - first >= _DRAWS_PER_ROBOT * max(self.enlarged, counted):
                pytest.fail(f"what the test is about happened on only {counted} of {seed - first} robots")
            try:
                test(seed)
            except _DidNotHappenError:
                continue
            except AssertionError as error:
                yield seed, error
            else:
                yield seed, None
            counted += 1

    def judge(self, test, offset=0):
        """Says which robots failed, if some did but no more than may."""
        failed = []
        for counted, (seed, error) in enumerate(self._outcomes(test, offset), 1):
            failed += [seed] * bool(error)
            if error and len(failed) > self.allowed:
                said = f"seeds {failed} failed, of {counted} robots; {self.allowed} of {self.enlarged} may"
                raise AssertionError(said) from error
            if counted == (self.enlarged if failed else self.robots):
                break
        return f"seeds {failed} failed, of {counted} robots" if failed else ""

    def survey(self, test, offset, robots):
        """Says which of so many robots fail, which is how `sound` is found."""
        failed = [seed for seed, error in islice(self._outcomes(test, offset), robots) if error]
        return f"seeds {failed} failed, of {robots} robots"


def robots(quick=0, slow=0, sound=0.98):
    """So many in the README's command, and so many others among the slow tests."""
    samples = [pytest.param(Sample(0, quick, sound), id="quick")] * bool(quick)
    samples += [pytest.param(Sample(quick, slow, sound), id="slow", marks=pytest.mark.slow)] * bool(slow)
    return pytest.mark.parametrize("seed", samples)


def sound(share, *case):
    """For `parametrize`: a case on which a sound walk passes less often than on the test's others."""
    return pytest.param(*case, marks=pytest.mark.sound(share))


def slow_but(quick, cases):
    """For `parametrize`: all cases are slow tests, but for those at these places."""
    cases = [
        case if hasattr(case, "marks") else pytest.param(*case if type(case) is tuple else [case]) for case in cases
    ]
    return [
        pytest.param(*case.values, marks=[*case.marks, *[pytest.mark.slow] * (place not in quick)])
        for place, case in enumerate(cases)
    ]
