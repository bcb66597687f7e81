"""From a gesture's name, or a file, to its animation."""

from __future__ import annotations

import os
from pathlib import Path, PurePath
from typing import NamedTuple

from nao_gait.animation.behaviours import read_behaviour
from nao_gait.animation.curves import Animation, animation_of
from nao_gait.animation.exports import read_export
from nao_gait.animation.gestures import GESTURES
from nao_gait.animation.tables import read_motion, read_pos
from nao_gait.errors import FileError
from nao_gait.reading.text import read_text

MOST_BYTES = 2_000_000
_READERS = {".py": read_export, ".xar": read_behaviour, ".motion": read_motion, ".pos": read_pos}


class Source(NamedTuple):
    """All that another process, or a replay, needs."""

    name: str  # a gesture's, or a file's, whose ending tells the format
    text: str = ""  # the file's


def source_of(name_or_path: object) -> Source:
    """Raises FileError."""
    if not isinstance(name_or_path, str | os.PathLike):
        raise FileError(f"{name_or_path!r:.40} is neither the name of a gesture nor a path")
    name = os.fsdecode(name_or_path)
    if (gesture := name.lower().replace("-", "_").replace(" ", "_")) in GESTURES:
        return Source(gesture)
    _check_ending(name)
    try:
        if os.path.exists(path := os.path.expanduser(name)) and not os.path.isfile(path):  # a pipe would never answer
            raise FileError("is not a file")
        if not (text := read_text(Path(path), MOST_BYTES).content):
            raise FileError("is empty")
    except FileError as error:
        raise FileError(f"{name}: {error}") from None
    return Source(name, text)


def load(source: Source) -> Animation:
    """Raises FileError, which names the file and the line."""
    name, text = source
    if name in GESTURES:
        return animation_of(name, [GESTURES[name].timeline()])
    _check_ending(name)
    try:
        if len(text) > MOST_BYTES:
            raise FileError(f"is larger than {MOST_BYTES // 1000} kB")
        return animation_of(PurePath(name).name, _READERS[PurePath(name).suffix.lower()](text))
    except FileError as error:
        raise FileError(f"{name}: {error}") from None


def _check_ending(name: str) -> None:
    if PurePath(name).suffix.lower() not in _READERS:
        raise FileError(
            f"{name!r:.200} is none of the gestures {', '.join(GESTURES)}, nor a file ending in {', '.join(_READERS)}"
        )
