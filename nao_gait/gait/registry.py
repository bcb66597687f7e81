"""The gait generators by name. One decorator makes a generator known to all the rest."""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Mapping, Sequence
from importlib.metadata import entry_points
from typing import NamedTuple, TypeVar

from nao_gait.gait.generator import Generator
from nao_gait.gait.stance import Stance
from nao_gait.parameters import ParameterError, Parameters, add_group, files

ENTRY_POINTS = "nao_gait.generators"
# A generator moves about the stance that it is given, and keeps that following `gait`'s parameters.
Factory = Callable[[Parameters, Stance], Generator]
F = TypeVar("F", bound=Factory)


class Traits(NamedTuple):
    tuned: Sequence[str] = ()  # the parameters of its own group that `nao-gait tune` varies
    step_growth: float = 1.0  # the share of `limits.step_change` by which a listed footstep may grow


GENERATORS: dict[str, Factory] = {}
TRAITS: dict[str, Traits] = {}


def register_generator(
    name: str,
    parameters: type | None = None,
    defaults: Mapping[str, object] | None = None,
    tuned: Sequence[str] = (),
    step_growth: float = 1.0,
) -> Callable[[F], F]:
    """Makes the decorated class the choice `name` of `gait.generator`. Raises ParameterError.

    `parameters` becomes the parameter group of that name. `defaults` are what it wants of the other groups.
    """

    def register(factory: F) -> F:
        if name in GENERATORS:
            raise ParameterError(f"a generator named {name!r} exists already")
        if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
            raise ParameterError(f"{name!r} is no name for a generator; use small letters, digits and underscores")
        if parameters:
            add_group(name, parameters)
        if unknown := [own for own in tuned if f"{name}.{own}" not in Parameters().values()]:
            raise ParameterError(f"{name}.{unknown[0]} is to be tuned, but is no parameter")
        files.add_generator(name, defaults)
        GENERATORS[name], TRAITS[name] = factory, Traits(tuned, step_growth)
        return factory

    return register


def import_installed_generators() -> None:
    """Those of other packages. One that is broken must not take the other gaits with it."""
    for entry in sorted(entry_points(group=ENTRY_POINTS), key=lambda entry: entry.name):
        try:
            __import__(entry.module)  # not entry.load(): the module may be the one that is importing us
        except Exception as error:
            logging.getLogger(__name__).warning("the generator %s (%s) is left out: %r", entry.name, entry.value, error)
