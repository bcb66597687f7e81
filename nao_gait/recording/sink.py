"""The way to one file's writer. Nothing here waits, except `finish`."""

from __future__ import annotations

import logging
import os
import pickle
import signal
import subprocess
import time
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import IO

from nao_gait.errors import UserError
from nao_gait.recording.entry import Entry
from nao_gait.resources import module_command, open_new

_log = logging.getLogger(__name__)
_MAX_BACKLOG = 20_000  # entries: four minutes
_BATCH = 6  # entries handed on in one cycle
_FINISH_TIMEOUT = 60.0  # s
_FROM_THE_TERMINAL = signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP, signal.SIGHUP


def _start_writer(file: IO[bytes]) -> subprocess.Popen[bytes]:
    """It is deaf to the terminal, so that it outlives a Ctrl-C and closes the file properly.

    It stays in this session, as Linux gives each session a share of a core, however idle its processes are.
    """
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _FROM_THE_TERMINAL)
    try:
        command = module_command("nao_gait.recording.writer")
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=file, bufsize=0)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class Sink:
    def __init__(self, path: Path, in_real_time: bool = False) -> None:
        """A file that exists is kept, and this one gets a number. Raises UserError."""
        if path.is_dir():
            raise UserError(f"cannot record to {path}, which is a folder; name a file, such as {path / 'run.mcap'}")
        try:
            with open_new(path) as file:
                self.path, self._writer = Path(file.name), _start_writer(file)
        except OSError as error:
            raise UserError(f"cannot write {path}: {error.strerror}") from None
        if in_real_time:  # the writer gets only what the control cycle leaves
            self._schedule(os.SCHED_IDLE)
        assert self._writer.stdin
        self.is_last = False  # whether all entries have been put
        self._pipe, self._waiting, self._unsent = self._writer.stdin, deque[Entry](), b""
        os.set_blocking(self._pipe.fileno(), False)

    def put(self, entry: Entry) -> None:
        if len(self._waiting) >= _MAX_BACKLOG:
            self._give_up("the disk is too slow")
        elif not self._pipe.closed:
            self._waiting.append(entry)

    def pump(self) -> bool:
        """False once the writer has ended."""
        if self._pipe.closed:
            return self._writer.poll() is None
        for _ in range(_BATCH):
            if not self._unsent and self._waiting:
                self._unsent = pickle.dumps(self._waiting.popleft())
            if not self._unsent:
                break
            try:
                self._unsent = self._unsent[os.write(self._pipe.fileno(), self._unsent) :]
            except BlockingIOError:
                break
            except OSError:
                self._give_up("its writer has ended")
        if self.is_last and not (self._unsent or self._waiting):
            self._pipe.close()
        return True

    def finish(self) -> None:
        if self._writer.poll() is None:
            self._schedule(os.SCHED_OTHER)
        self.is_last, deadline = True, time.monotonic() + _FINISH_TIMEOUT
        while self.pump() and time.monotonic() < deadline:
            if self._unsent or self._pipe.closed:
                time.sleep(0.005)
        self._pipe.close()

    def _schedule(self, policy: int) -> None:
        with suppress(OSError):  # not every user may
            os.sched_setscheduler(self._writer.pid, policy, os.sched_param(0))

    def _give_up(self, reason: str) -> None:
        _log.warning("the recording %s stops here, as %s", self.path, reason)
        self._pipe.close()
        self._waiting.clear()
        self._unsent = b""
