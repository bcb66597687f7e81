"""A YAML file as values by dotted name, however it is nested."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from nao_gait.errors import FileError
from nao_gait.reading.text import read_text

MAX_DEPTH, MAX_ITEMS = 16, 20_000
_SECTION = "ros__parameters"
_KEY = r"(?:^|[{,])\s*(?P<key>[A-Za-z_/][\w./*]*)"
_SLIPS = {
    r"(^\s*|:)\xa0": "it has a no-break space, as text from a web page does; type a plain space",
    _KEY + r":\S": 'a space is missing after the colon; write "{key}: " and then the value',
    _KEY + r"\s*=": 'YAML has a colon and a space in place of "="; write "{key}: " and then the value',
    r"^ *\t\s*\S|:\t\s*\S": "YAML allows no tab here; use spaces",
}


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
    return parse_values(*read_text(path))


def read_nodes(path: Path) -> yaml.MappingNode:
    """For a file of lists, whose nodes know their lines. Raises FileError, as `read_values` does."""
    text = read_text(path).content
    _document(text)  # for its checks
    if not isinstance(nodes := yaml.compose(text, _Loader), yaml.MappingNode):
        raise FileError(_slip(text) or "expected names, each with a colon and a list below it")
    return nodes


def _document(text: str) -> Any:
    try:
        _check_size(text)
        return yaml.load(text, _Loader)
    except FileError:
        raise
    except (yaml.YAMLError, ValueError, TypeError, KeyError, AttributeError) as error:  # the rest come from odd tags
        cause = " ".join(str(error).replace('in "<unicode string>",', "in").split())
        raise FileError(_slip(text) or f"not readable as YAML: {cause}") from None


def parse_values(text: str, guessed: bool = False) -> dict[str, object]:
    """A group with nothing in it sets nothing. Raises FileError."""
    document = _document(text)
    if not isinstance(document, dict | None):
        raise FileError(_slip(text) or "expected parameter names with values")
    values: dict[str, object] = {}
    for name, value in _flatten(document or {}, ()):
        # YAML takes `key:value` for one word, which then stands in place of a group, or as a key.
        is_group = "." not in name or name.endswith(_SECTION)
        if re.search("[:=]", f"{name}{value}" if is_group else name) and (slip := _slip(text)):
            raise FileError(slip)
        if guessed and isinstance(value, str) and not value.isascii():
            raise FileError(f"{name} has accents in an unknown code page; save the file as UTF-8")
        if values.setdefault(name, value) is not value and values[name] != value:
            raise FileError(f"{name} is set twice, to {values[name]!r} and {value!r}")
    return values


def _slip(text: str) -> str:
    """The first common slip of typing. Only for a file that is wrong anyway, as a good value can look like one."""
    for number, line in enumerate(text.split("\n"), 1):
        for pattern, cure in _SLIPS.items():
            if found := re.search(pattern, line.partition("#")[0]):
                return f"line {number}: " + cure.format(**found.groupdict())
    return ""


def unquoted(value: object, like: object) -> object:
    """Text as the number or the flag that it spells, where `like` is one. All else stays as it is."""
    if not isinstance(value, str) or isinstance(like, str):
        return value
    if isinstance(like, bool):
        return _Loader.bool_values.get(value.strip().lower(), value)
    try:
        return float(value)
    except ValueError:
        return value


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


def dotted_name(keys: tuple[str, ...]) -> str:
    """Names are unique in the suite, so the node's name is not needed."""
    return ".".join(keys[keys.index(_SECTION) + 1 :] if _SECTION in keys[:-1] else keys)


def _flatten(mapping: Mapping[object, object], path: tuple[str, ...]) -> Iterator[tuple[str, object]]:
    for key, value in mapping.items():
        here = (*path, str(key))
        name = dotted_name(here)
        is_group = key == _SECTION or name.startswith("/") or "." not in name  # or a node
        if isinstance(value, dict) and (value or "." not in here[-1]):  # else it stands where a value belongs
            yield from _flatten(value, here)
        elif value is not None or not is_group or re.search("[:=]", name):
            yield name, value
