"""Changes values in a user's YAML file, and leaves every other byte as it is.

The parser says where each value stands, and only that place is rewritten. Loading and dumping, even by ruamel.yaml,
would move comments and change the last digits of other numbers.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path

import yaml
from yaml import MappingNode, Node

from nao_gait.errors import FileError
from nao_gait.reading.text import read_with_form
from nao_gait.reading.tree import dotted_name, parse_values


def edited(path: Path, changes: Mapping[str, float]) -> bytes:
    """The file's content with these values, each named `group.key`. Raises FileError, without the file's name."""
    text, form = read_with_form(path)
    wanted, text = parse_values(text) | dict(changes), text.removesuffix("\n") + "\n"
    try:
        for name, value in changes.items():
            text = _with_value(text, name, yaml.safe_dump(value).split()[0])
        if parse_values(text) == wanted:
            return form.encode(text)
    except (yaml.YAMLError, FileError):
        pass
    raise FileError("its layout cannot be edited; write each value once, on a line of its own under its group")


def _entries(mapping: Node, path: tuple[str, ...] = ()) -> Iterator[tuple[str, tuple[Node, Node, Node]]]:
    """Each dotted name, with the mapping that holds it, its key and its value."""
    for key, value in mapping.value:
        yield dotted_name(here := (*path, str(key.value))), (mapping, key, value)
        if isinstance(value, MappingNode):
            yield from _entries(value, here)


def _with_value(text: str, name: str, value: str) -> str:
    root, (group, _, member) = yaml.compose(text, yaml.SafeLoader), name.partition(".")
    assert root  # a file without any key has nothing to keep
    entries = dict(_entries(root))
    if name in entries:
        node = entries[name][2]
        if text[node.start_mark.index] == "&" and (plain := _without_aliases(text, node)) != text:
            return _with_value(plain, name, value)
        return _replaced(text, node, value)
    if group not in entries:
        return _with_value(_added(text, root, f"{group}: "), name, value)
    parent, key, node = entries[group]
    if isinstance(node, MappingNode):
        return _added(text, node, f"{member}: {value}")
    if _in_braces(parent):
        return _replaced(text, node, f" {{{member}: {value}}}")
    return _below(_replaced(text, node, ""), key.end_mark.index, key.start_mark.column + 2, f"{member}: {value}")


def _without_aliases(text: str, node: Node) -> str:
    """Others that refer to this value get a copy, so that they do not change with it."""
    anchor = text[node.start_mark.index + 1 :].split()[0]
    for event in reversed(list(yaml.parse(text, yaml.SafeLoader))):
        if isinstance(event, yaml.AliasEvent) and event.anchor == anchor and event.start_mark and event.end_mark:
            text = text[: event.start_mark.index] + node.value + text[event.end_mark.index :]
    return text


def _added(text: str, mapping: Node, entry: str) -> str:
    if _in_braces(mapping):
        start = text.index("{", mapping.start_mark.index) + 1
        return text[:start] + entry + ", " * bool(mapping.value) + text[start:]
    return _below(text, _end(mapping), mapping.value[0][0].start_mark.column, entry.rstrip())


def _in_braces(node: Node) -> bool:
    return isinstance(node, MappingNode) and bool(node.flow_style)


def _end(node: Node) -> int:
    """Of its last value: the parser counts the comments after a block to it."""
    if isinstance(node, MappingNode) and not node.flow_style:
        return max(map(_end, node.value[-1]))
    return int(node.end_mark.index)


def _replaced(text: str, node: Node, new: str) -> str:
    return text[: node.start_mark.index] + new + text[node.end_mark.index :]


def _below(text: str, index: int, indent: int, line: str) -> str:
    start = text.index("\n", index) + 1
    return f"{text[:start]}{' ' * indent}{line}\n{text[start:]}"
