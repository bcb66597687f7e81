"""The words of a measurement: which figure, of which walk, on which seeds."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nao_gait.benchmarks.fingerprint import fingerprint
from nao_gait.parameters import Parameters
from nao_gait.signals import Array

Statistic = Callable[[Array], Any]


@dataclass(frozen=True)
class Figure:
    """One number of one run. It is infinite if a fall left none, and NaN if it does not apply to that run."""

    name: str
    title: str  # with the unit
    method: str
    trial: Callable[..., Any]  # takes the parameters and `seed`; figures with the same trial share their runs
    read: Callable[[Any], float] = float  # from what the trial returns, unless that is None
    ceiling: float = math.inf  # where its search ends
    yes: float = 0.0  # for a figure that is either a yes or a zero, what a yes counts
    in_real_time: bool = False  # so nothing may run beside it


class Variant(NamedTuple):
    name: str
    parameters: Parameters
    fingerprint: str

    @classmethod
    def of(cls, name: str, parameters: Parameters) -> Variant:
        return cls(name, parameters, fingerprint(parameters))


class Cell(NamedTuple):
    """One entry of a table."""

    variant: Variant
    figure: Figure
    seeds: range
    statistic: Statistic = np.mean


def rms(values: Array) -> float:
    return math.sqrt(np.mean(np.square(values)))
