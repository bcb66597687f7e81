"""Gait generators behind one interface, by the name that `gait.generator` gives them."""

from __future__ import annotations

from collections.abc import Callable

from nao_gait.gait.generator import Generator
from nao_gait.gait.reactive import ReactiveGenerator
from nao_gait.parameters import Parameters

GENERATORS: dict[str, Callable[[Parameters], Generator]] = {"reactive": ReactiveGenerator}
