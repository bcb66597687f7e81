"""From a file's bytes to its text."""

from __future__ import annotations

import codecs
from pathlib import Path
from typing import NamedTuple

from nao_gait.errors import FileError

MAX_BYTES = 256_000  # a file with every parameter has about 6 000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# The bytes of an unknown code page pass as characters for private use, and so can be written back as they were.
_FROM_LEGACY = {byte: 0xE000 + byte for byte in range(0x80, 0x100)}
_TO_LEGACY = {character: byte for byte, character in _FROM_LEGACY.items()}
_LEGACY = "latin-1"


class Text(NamedTuple):
    content: str  # with plain line ends
    guessed: bool  # in a legacy code page, so that only its ASCII is certain


class Form(NamedTuple):
    """How a file stores its text."""

    mark: bytes
    encoding: str
    line_end: str

    def encode(self, content: str) -> bytes:
        content = content.translate(_TO_LEGACY) if self.encoding == _LEGACY else content
        return self.mark + content.replace("\n", self.line_end).encode(self.encoding)


def read_text(path: Path, most_bytes: int = MAX_BYTES) -> Text:
    """Raises FileError, which leaves naming the file to the caller."""
    content, form = read_with_form(path, most_bytes)
    if form.encoding == _LEGACY:
        return Text(content.translate(dict.fromkeys(_TO_LEGACY, "\N{REPLACEMENT CHARACTER}")), True)
    return Text(content, False)


def read_with_form(path: Path, most_bytes: int = MAX_BYTES) -> tuple[str, Form]:
    """For a file that is to be written again. Raises FileError, without the file's name."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise FileError(getattr(error, "strerror", None) or str(error)) from None
    if len(data) > most_bytes:
        raise FileError(f"is larger than {most_bytes // 1000} kB")
    mark, encoding = next(((mark, name) for mark, name in _MARKS if data.startswith(mark)), (b"", "utf-8"))
    if not mark and 0 in data[:2]:  # UTF-16 without its mark
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        content = data[len(mark) :].decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise FileError(f"starts as {encoding.upper()} but is not; save it as UTF-8") from None
        content, encoding = data[len(mark) :].decode(_LEGACY).translate(_FROM_LEGACY), _LEGACY
    if "\0" in content:
        raise FileError("is not a text file")
    line_end = next((end for end in ("\r\n", "\n", "\r") if end in content), "\n")
    return content.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), Form(mark, encoding, line_end)
