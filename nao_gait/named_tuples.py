"""Lets a released named tuple grow, although programs unpack it and make it from plain tuples."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, ClassVar, TypeVar

C = TypeVar("C", bound=type)
T = TypeVar("T", bound="Carrier")


def with_named_parts(**kinds: type) -> Callable[[C], C]:
    """These fields become named tuples of these kinds, whatever sequences they are given as."""

    def decorate(cls: Any) -> Any:
        plain, places = cls.__new__, [(cls._fields.index(name), kind) for name, kind in kinds.items()]

        def make(cls: Any, iterable: Iterable[Any]) -> Any:
            values = list(iterable)
            for place, kind in places:
                if type(values[place]) is not kind:
                    values[place] = tuple.__new__(kind, values[place])
            return tuple.__new__(cls, values)

        cls._make = classmethod(make)
        cls.__new__ = wraps(plain)(lambda cls, *values, **named: make(cls, plain(cls, *values, **named)))
        return cls

    return decorate


class Carrier:
    """Carries records as attributes beside a named tuple's fields, as `os.stat_result` does."""

    records: ClassVar[dict[str, Any]]  # each attribute's kind

    @property
    def carried(self) -> list[Any]:
        return [getattr(self, name) for name in self.records]

    def carrying(self: T, **records: object) -> T:
        """For a tuple that has just been made."""
        self.__dict__.update(records)
        return self

    def _replace(self: T, **changes: Any) -> T:
        changed: T = super()._replace(**changes)  # type: ignore[misc]
        return changed.carrying(**self.__dict__)
