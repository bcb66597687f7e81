"""Choregraphe's export of a timeline to Python. Only its three lists are picked out: the file is never run."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Iterator
from typing import Any

from nao_gait.animation.keys import Key, Timeline, Way, number
from nao_gait.errors import FileError

_Entry = tuple[int, Any]  # with its line

# Python 3 cannot parse the Python 2 around the lists. Comments and strings are matched so that they are passed over.
_SKIPPED = r"""\#[^\n]*|'''.*?(?:'''|\Z)|\"\"\".*?(?:\"\"\"|\Z)|'[^'\n]*'|"[^"\n]*\""""
_STATEMENT = re.compile(
    rf"{_SKIPPED}|(?<![\w.])(?P<list>names|times|keys)[ \t]*"
    r"(?:(?P<append>\.append[ \t]*)(?=\()|=[ \t]*(?:(?P<empty>list\(\)|\[\])|(?=\[)))",
    re.DOTALL,
)
_BRACKET = re.compile(rf"{_SKIPPED}|(?P<opens>[\[(])|(?P<closes>[\])])", re.DOTALL)
_DEEPEST = 8
_WAYS = {0: Way.HELD, 1: Way.STRAIGHT}  # by the type of a handle


def read_export(text: str) -> list[Timeline]:
    """One after the other, if the lists are filled several times. Raises FileError."""
    timelines: list[Timeline] = []
    for lists in _filled_lists(text):
        names, times, keys = lists["names"], lists["times"], lists["keys"]
        if not len(names) == len(times) == len(keys):
            line = max(line for line, _ in names + times + keys)
            raise FileError(
                f"line {line}: names, times and keys end with {len(names)}, {len(times)} and {len(keys)} entries,"
                " but each joint needs one in all three"
            )
        curves: dict[str, list[Key]] = {}
        for (line, name), own_times, own_keys in zip(names, times, keys):
            if not isinstance(name, str):
                raise FileError(f"line {line}: {name!r:.40} is not the name of a joint")
            if name in curves:
                raise FileError(f"line {line}: {name:.40} stands twice in this timeline")
            curves[name] = _keys(name, own_times, own_keys)
        timelines.append(Timeline(curves, timelines[-1].end if timelines else 0.0))
    if not timelines:
        raise FileError(
            "has no lists called names, times and keys, so it is not Choregraphe's export of a timeline;"
            " other Python is not run"
        )
    return timelines


def _filled_lists(text: str) -> Iterator[dict[str, list[_Entry]]]:
    lists: dict[str, list[_Entry]] = {"names": [], "times": [], "keys": []}
    position, counted, line = 0, 0, 1
    while match := _STATEMENT.search(text, position):
        position = match.end()
        if not (name := match["list"]):
            continue
        line, counted = line + text.count("\n", counted, position), position
        values = []
        if not match["empty"]:
            start, position = position, _end_of_brackets(text, position, line)
            if (values := _literal(text[start:position], line)) is None and match["append"]:
                raise FileError(f"line {line}: this list holds more than plain numbers, and code is not run")
        if match["append"]:
            lists[name].append((line, values))
        elif values is not None:  # code that makes a list of this name is passed over
            if lists[name] and lists["keys"]:  # another timeline begins
                yield lists
                lists = {name: [] for name in lists}
            lists[name] = [(line, value) for value in values]
    if lists["keys"] or (lists["names"] and lists["times"]):
        yield lists


def _end_of_brackets(text: str, start: int, line: int) -> int:
    depth = 0
    for match in _BRACKET.finditer(text, start):
        depth += bool(match["opens"]) - bool(match["closes"])
        if not depth:
            return match.end()
        if depth > _DEEPEST:
            break
    raise FileError(f"line {line}: a bracket is not closed")


def _literal(text: str, line: int) -> Any:
    """None for code."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.literal_eval(text)
    except SyntaxError as error:
        raise FileError(f"line {line + (error.lineno or 1) - 1}: {error.msg}") from None
    except (ValueError, TypeError, RecursionError, MemoryError):
        return None


def _keys(name: str, times: _Entry, keys: _Entry) -> list[Key]:
    (times_line, seconds), (line, values) = times, keys
    seconds, values = (each if isinstance(each, list | tuple) else [each] for each in (seconds, values))
    if len(seconds) != len(values):
        raise FileError(f"line {line}: {name:.40} has {len(seconds)} times, but {len(values)} keys")
    return [
        _key(line, number(time, times_line, f"a time of {name:.40}"), value, f"a key of {name:.40}")
        for time, value in zip(seconds, values)
    ]


def _key(line: int, time: float, value: Any, what: str) -> Key:
    if not isinstance(value, list | tuple):
        return Key(line, time, number(value, line, what))
    if len(value) != 3 or not all(isinstance(handle, list | tuple) and len(handle) == 3 for handle in value[1:]):
        raise FileError(f"line {line}: {what} is neither an angle, nor an angle with two handles of three numbers")
    (_, *before), (kind, *after) = ([number(part, line, what) for part in handle] for handle in value[1:])
    way = _WAYS.get(round(kind), Way.CURVED)
    return Key(line, time, number(value[0], line, what), way, (before[0], before[1]), (after[0], after[1]))
