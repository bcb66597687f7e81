"""From a file's bytes to its text."""

from __future__ import annotations

import codecs
from pathlib import Path
from typing import NamedTuple

from nao_gait.errors import FileError

MAX_BYTES = 256_000  # a file with every parameter has about 6 000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Text(NamedTuple):
    content: str  # with plain line ends
    guessed: bool  # in a legacy code page, so that only its ASCII is certain


def read_text(path: Path) -> Text:
    """Raises FileError, which leaves naming the file to the caller."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise FileError(getattr(error, "strerror", None) or str(error)) from None
    if len(data) > MAX_BYTES:
        raise FileError(f"is larger than {MAX_BYTES // 1000} kB")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and 0 in data[:2]:  # UTF-16 without its mark
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        content, guessed = data.decode(encoding), False
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise FileError(f"starts as {encoding.upper()} but is not; save it as UTF-8") from None
        content, guessed = data.removeprefix(codecs.BOM_UTF8).decode("ascii", "replace"), True
    if "\0" in content:
        raise FileError("is not a text file")
    return Text(content.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), guessed)
