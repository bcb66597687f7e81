"""The terminal as a keyboard and a screen."""

from __future__ import annotations

import os
import re
import select
import sys
import termios
import textwrap
import tty
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from nao_gait.errors import UserError

# The spare screen, no cursor, and marks around whatever is pasted; then the same undone.
_ENTER, _LEAVE = "\x1b[?1049h\x1b[?25l\x1b[?2004h", "\x1b[?2004l\x1b[?25h\x1b[?1049l"
# A paste, an escape sequence, a key with Alt, or a plain key. Nothing matches one whose end has yet to come.
_KEY = re.compile(r"\x1b\[200~.*?\x1b\[201~|\x1b(?!\[200~)[\[O][ -?]*[^ -?]|\x1b(?=\x1b)|\x1b[^\[O]|[^\x1b]", re.DOTALL)
_ARROWS = {f"\x1b{mark}{end}": name for mark in "[O" for end, name in zip("ABCD", ("up", "down", "right", "left"))}


def printable(text: str) -> str:
    """With control characters spelt out, so that text from a robot cannot command the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def split_keys(text: str) -> tuple[list[str], str]:
    """The whole keys, in small letters or by an arrow's name, and the start of one that is not whole yet."""
    keys, end = [], 0
    while match := _KEY.match(text, end):
        keys.append(_ARROWS.get(match[0], match[0].lower()))
        end = match.end()
    return keys, text[end:]


class Terminal:
    """Both methods raise EOFError once the terminal is gone."""

    def __init__(self) -> None:
        self._unfinished = self._shown = ""

    def keys(self) -> list[str]:
        """Those that have come since the last call."""
        if not select.select([sys.stdin], [], [], 0.0)[0]:
            return []
        with suppress(OSError):
            if data := os.read(sys.stdin.fileno(), 4096):
                keys, self._unfinished = split_keys(self._unfinished + data.decode("latin-1"))
                return keys
        raise EOFError

    def show(self, lines: Sequence[str]) -> None:
        try:
            columns, rows = os.get_terminal_size(sys.stdout.fileno())
            width = max((columns or 80) - 1, 1)
            wrapped = [part for line in lines for part in textwrap.wrap(printable(line), width) or [""]]
            screen = "\x1b[H" + "\x1b[K\n".join(wrapped[: rows or None]) + "\x1b[J"
            # A terminal that has stalled must not hold up the loop that stops the robot.
            if screen != self._shown and select.select([], [sys.stdout], [], 0.0)[1]:
                self._shown = screen
                _write(screen)
        except OSError:
            raise EOFError from None


def _write(text: str) -> None:
    os.write(sys.stdout.fileno(), text.encode(sys.stdout.encoding, "replace"))


def require_terminal(purpose: str) -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise UserError(f"{purpose} needs a terminal; with ssh use -t, and with docker -it")


@contextmanager
def whole_terminal() -> Iterator[Terminal]:
    """Keys that were typed before it, or are unread after it, are thrown away."""
    before = termios.tcgetattr(sys.stdin)
    try:
        tty.setcbreak(sys.stdin)
        settings = termios.tcgetattr(sys.stdin)
        settings[0] &= ~termios.IXON  # Ctrl-S would freeze the screen
        termios.tcsetattr(sys.stdin, termios.TCSANOW, settings)
        _write(_ENTER)
        yield Terminal()
    finally:
        with suppress(OSError, termios.error):  # it may be gone
            termios.tcsetattr(sys.stdin, termios.TCSANOW, before)
            termios.tcflush(sys.stdin, termios.TCIFLUSH)
            _write(_LEAVE)
