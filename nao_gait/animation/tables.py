"""The two formats with a pose on each line: Webots' `.motion`, and the `.pos` of rUNSWift and nao_pos."""

from __future__ import annotations

import math
import re

from nao_gait.animation.keys import Key, Timeline, Way, number
from nao_gait.errors import FileError
from nao_gait.model.joints import JOINT_COUNT, JOINT_NAMES

_CLOCK = re.compile(r"(\d{1,6}):(\d{1,6}):(\d{1,6})")
_FINGER = re.compile(r"([LR])Phalanx\d")  # in Webots, each opens from 0 to 1 as the hand does


def read_motion(text: str) -> list[Timeline]:
    """Raises FileError."""
    rows = [(line, [cell.strip() for cell in row.split(",")]) for line, row in enumerate(text.split("\n"), 1)]
    (line, header), *rows = [(line, cells) for line, cells in rows if any(cells)] or [(1, [""])]
    if header[0] != "#WEBOTS_MOTION":
        raise FileError(f"line {line}: a Webots motion begins with #WEBOTS_MOTION,V1.0 and the names of its joints")
    names = [_FINGER.sub(r"\1Hand", name) for name in header[2:] if name]
    keys: dict[str, list[Key]] = {name: [] for name in names}
    columns = {name: column for column, name in reversed(list(enumerate(names, 2)))}
    for line, cells in rows:
        if not (clock := _CLOCK.fullmatch(cells[0])):
            raise FileError(f"line {line}: {cells[0]!r:.40} is not a time such as 00:01:500")
        if len(cells) < len(names) + 2 or any(cells[len(names) + 2 :]):
            raise FileError(f"line {line}: has {max(len(cells) - 2, 0)} angles for {len(names)} joints")
        time = 60.0 * int(clock[1]) + int(clock[2]) + int(clock[3]) / 1000.0
        for name, column in columns.items():
            if cells[column] != "*":
                keys[name].append(Key(line, time, number(cells[column], line, f"{name:.40}"), Way.STRAIGHT))
    return [Timeline(keys)]


def read_pos(text: str) -> list[Timeline]:
    """The lines of stiffnesses are passed over. Raises FileError."""
    keys: dict[str, list[Key]] = {name: [] for name in JOINT_NAMES}
    time = 0.0
    for line, row in enumerate(text.split("\n"), 1):
        if not row.lstrip().startswith("!"):
            continue
        if len(cells := row.lstrip()[1:].split()) != JOINT_COUNT + 1:
            raise FileError(f"line {line}: has {len(cells)} values, but needs {JOINT_COUNT} angles and a duration")
        if (milliseconds := number(cells[-1], line, "the duration")) < 0.0:
            raise FileError(f"line {line}: the duration is negative")
        time += milliseconds / 1000.0
        for name, cell in zip(JOINT_NAMES, cells):
            if cell != "-":
                keys[name].append(Key(line, time, math.radians(number(cell, line, name)), Way.STRAIGHT))
    return [Timeline(keys)]
