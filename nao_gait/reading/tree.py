"""A YAML file as values by dotted name, however it is nested."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import yaml

from nao_gait.errors import FileError
from nao_gait.reading.text import read_text

MAX_DEPTH, MAX_ITEMS = 16, 20_000
_SECTION = "ros__parameters"


class _Loader(yaml.SafeLoader):
    """Reads numbers as people mean them, and refuses a key that stands twice."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict:  # type: ignore[type-arg]
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise FileError(f"line {key.start_mark.line + 1}: {key.value!r} stands twice")
                seen.add(key.value)
        return super().construct_mapping(node, deep)

    def construct_number(self, node: yaml.ScalarNode) -> object:
        """YAML 1.1 would make 8 of 010, and 90 of 1:30."""
        for kind in (int, float):
            try:
                return kind(node.value.replace(".inf", "inf").replace(".nan", "nan"))
            except ValueError:
                continue
        return node.value


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"), list("-+.0123456789")
)
for _tag in ("int", "float"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_tag}", _Loader.construct_number)


def read_values(path: Path) -> dict[str, object]:
    """Raises FileError, which leaves naming the file to the caller."""
    text, guessed = read_text(path)
    try:
        _check_size(text)
        document = yaml.load(text, _Loader)
    except FileError:
        raise
    except (yaml.YAMLError, ValueError, TypeError, KeyError, AttributeError) as error:  # the rest come from odd tags
        raise FileError("not readable as YAML: " + " ".join(str(error).split())) from None
    if not isinstance(document, dict | None):
        raise FileError("expected parameter names with values")
    values: dict[str, object] = {}
    for name, value in _flatten(document or {}, ()):
        if guessed and isinstance(value, str) and not value.isascii():
            raise FileError(f"{name} has accents in an unknown code page; save the file as UTF-8")
        if values.setdefault(name, value) is not value and values[name] != value:
            raise FileError(f"{name} is set twice, to {values[name]!r} and {value!r}")
    return values


def _check_size(text: str) -> None:
    """Before anything is built, as a few aliases can stand for millions of values."""
    depth, scalars = 0, set()
    for count, event in enumerate(yaml.parse(text, _Loader)):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise FileError(f"nested more than {MAX_DEPTH} levels deep")
        if count > MAX_ITEMS:
            raise FileError(f"has more than {MAX_ITEMS} keys and values")
        if isinstance(event, yaml.ScalarEvent):
            scalars.add(event.anchor)
        elif isinstance(event, yaml.AliasEvent) and event.anchor not in scalars:
            raise FileError(f"the alias *{event.anchor} stands for nested values; write them out")


def _flatten(mapping: Mapping[object, object], path: tuple[str, ...]) -> Iterator[tuple[str, object]]:
    """Names are unique in the suite, so the node's name is not needed."""
    for key, value in mapping.items():
        here = (*path, str(key))
        if isinstance(value, dict) and (value or "." not in here[-1]):  # else it stands where a value belongs
            yield from _flatten(value, here)
        elif not (key == _SECTION and value is None):
            yield ".".join(here[here.index(_SECTION) + 1 :] if _SECTION in here[:-1] else here), value
