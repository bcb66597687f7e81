"""Gait generators behind one interface. Importing a generator's module registers it."""

import nao_gait.gait.reactive  # isort: skip  # the default comes first
import nao_gait.gait.lip.generator
import nao_gait.gait.natural.generator  # noqa: F401
from nao_gait.gait.registry import GENERATORS, register_generator

__all__ = ["GENERATORS", "register_generator"]
