"""How a parameter is declared and checked. ROS declarations, files and the reference all read this."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, TypeVar, cast

from nao_gait.errors import UserError

Value = bool | int | float | str
_T = TypeVar("_T", bool, int, float, str)
_MISTAKEN_UNITS = {
    "rad": ("degrees", math.pi / 180), "rad/s": ("degrees per second", math.pi / 180), "m": ("mm", 1e-3),
    "m/s": ("mm/s", 1e-3), "s": ("ms", 1e-3),
}  # fmt: skip


class ParameterError(UserError, ValueError):
    """A parameter's name, value or file is unusable. The message names the cause."""


@dataclass(frozen=True)
class Spec:
    default: Value
    description: str
    unit: str = ""
    bounds: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    read_only: bool = False  # fixed once the node runs
    gone: bool = False  # it is still accepted, but only its heir, if any, has an effect
    heir: str = ""

    @property
    def allowed(self) -> str:
        """The allowed values, in words."""
        if self.bounds:
            return f"{self.bounds[0]:.10g} to {self.bounds[1]:.10g} {self.unit}".rstrip()
        if self.choices:
            return ", ".join(self.choices)
        return "true, false" if isinstance(self.default, bool) else "any text"

    def check(self, name: str, value: object) -> Value:
        """`value` in this parameter's type, or a ParameterError."""
        if self.bounds:
            return self._check_number(name, value, *self.bounds)
        if isinstance(value, bool) and (word := "on" if value else "off") in self.choices:
            return word  # YAML reads a bare on or off as a flag
        if type(value) is not type(self.default) or (self.choices and value not in self.choices):
            raise ParameterError(f"{name}: {value!r} is not allowed; use {self.allowed}")
        assert isinstance(value, bool | str)
        return value

    def _check_number(self, name: str, value: object, low: float, high: float) -> Value:
        if isinstance(value, bool) or not isinstance(value, Real):
            hint = (
                " (write a decimal point, without quotes or a unit)"
                if isinstance(value, str) and re.search(r"\d", value)
                else ""
            )
            raise ParameterError(f"{name}: {value!r} is not a number{hint}; use {self.allowed}")
        number = cast(float, value)
        if not low <= number <= high:
            mistaken, factor = _MISTAKEN_UNITS.get(self.unit, ("", math.nan))
            hint = f" (is it in {mistaken}?)" if abs(number) < 1e9 and low <= number * factor <= high else ""
            raise ParameterError(f"{name}: {value} is out of range{hint}; use {self.allowed}")
        if isinstance(self.default, float):
            return float(number)
        if number != math.floor(number):
            raise ParameterError(f"{name}: {value} is not a whole number; use {self.allowed}")
        return int(number)


def _declare(spec: Spec) -> Any:
    return field(default=spec.default, metadata={"spec": spec})


def number(default: _T, low: float, high: float, unit: str, description: str, read_only: bool = False) -> _T:
    """A float or, with an integer default, a whole number."""
    return cast(_T, _declare(Spec(default, description, unit, (low, high), read_only=read_only)))


def gone(default: float, low: float, high: float, unit: str, heir: str = "") -> float:
    """A number of an earlier release. Its `heir` is moved from its own default in the same proportion."""
    description = f"Replaced by {heir}, which setting this one changes." if heir else "This one has no effect."
    return cast(float, _declare(Spec(default, description, unit, (low, high), gone=True, heir=heir)))


def option(default: _T, description: str, choices: tuple[str, ...] = (), read_only: bool = False) -> _T:
    """A flag, a text, or one of `choices`."""
    return cast(_T, _declare(Spec(default, description, choices=choices, read_only=read_only)))
