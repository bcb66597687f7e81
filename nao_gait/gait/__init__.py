"""Gait generators behind one interface, by the name that `gait.generator` gives them."""

from __future__ import annotations

from collections.abc import Callable

from nao_gait.gait.generator import Generator
from nao_gait.gait.lip.generator import LipGenerator
from nao_gait.gait.natural.generator import NaturalGenerator
from nao_gait.gait.reactive import ReactiveGenerator
from nao_gait.gait.stance import Stance
from nao_gait.parameters import Parameters

# A generator moves about the stance that it is given, and keeps that following `gait`'s parameters.
GENERATORS: dict[str, Callable[[Parameters, Stance], Generator]] = {
    "reactive": ReactiveGenerator,
    "lip": LipGenerator,
    "natural": NaturalGenerator,
}
