"""LoLA's socket, brought to this computer by the system's ssh, so that the user's keys and configuration apply."""

from __future__ import annotations

import os
import re
import select
import shutil
import subprocess
import tempfile
import threading
import time
from collections import deque
from contextlib import suppress

from nao_gait.errors import UserError
from nao_gait.parameters.robot import Lola
from nao_gait.robots.lola import wire
from nao_gait.robots.lola.round_trip import RoundTrip

# ssh may hand the host's name to a shell, as in a ProxyCommand, and gives meaning to some signs in a path.
_DESTINATION = re.compile(r"(\w[\w.-]*@)?(\w[\w.:%-]*|\[[\w:%]+]:\d+)", re.ASCII)
_WITH_A_PORT = re.compile(r"([^:]+|\[.+]):\d+")
_REMOTE_SOCKET = re.compile(r"/[^:\\\[\]$%]+|[\w.-]+:\d+")
_OPTIONS = (
    "BatchMode=yes",  # nobody is there to answer a prompt
    "ConnectTimeout=5",
    "ServerAliveInterval=2",
    "ControlPath=none",  # a shared connection would queue the commands behind others' files
    "Compression=no",
    "RemoteCommand=none",
    "StreamLocalBindUnlink=yes",
    "LogLevel=INFO",  # which tells of a socket that cannot be opened
)
# Only for a command does sshd send each packet at once. This one also gives the echoes, and ends with this process.
_ECHO = "cat"
_PING = re.compile(rb"ping (\d+\.\d+)\n")
_FIRST_ECHOES, _ECHOES = 80, 160
_RETRY, _RETRY_LOGIN = 1.0, 10.0  # s
_LOGIN_CURES = {
    "IDENTIFICATION HAS CHANGED": (
        "its host key has changed. If the robot was flashed anew, remove the old key with ssh-keygen -R, and run"
        " ssh {0} once"
    ),
    "Host key verification failed": "its host key is not known. Run ssh {0} once, and check the key that it shows",
    "Permission denied": (
        "it accepts none of your keys. Run ssh-copy-id {0}, after ssh-keygen if you have no key, and ssh-add if yours"
        " has a passphrase"
    ),
}
_NO_SOCKET = (  # sshd gives the same answer for both causes
    "{} has no LoLA at {}. That needs the RoboCup system image and the file /home/nao/robocup.conf. If it has both,"
    " wait until it has booted, and see that its sshd_config allows StreamLocalForwarding"
)


def destination_of(p: Lola) -> str:
    """As ssh takes it. Raises UserError."""
    login, at, host = p.ssh.removeprefix("ssh://").rpartition("@")
    if ":" in login:  # the text is not repeated, as it holds the password
        raise UserError("lola.ssh takes no password; give USER@HOST, and put your key there with ssh-copy-id")
    if not _DESTINATION.fullmatch(login + at + host):
        raise UserError(f"lola.ssh is {p.ssh[:80]!r}; use USER@HOST, USER@HOST:PORT or a Host of your ssh's config")
    if not _REMOTE_SOCKET.fullmatch(p.socket):
        raise UserError(f"over SSH, lola.socket has to be a plain, whole path on the robot, and not {p.socket[:80]!r}")
    if not shutil.which("ssh"):
        raise UserError("lola.ssh needs the program ssh; install the package openssh-client")
    return "ssh://" * bool(_WITH_A_PORT.fullmatch(host)) + login + at + host


class Tunnel:
    """A thread keeps ssh running, and times the link. Nothing here makes its caller wait, except `close`."""

    def __init__(self, p: Lola) -> None:
        """Raises UserError."""
        self._destination, self._remote = destination_of(p), p.socket
        self._folder = tempfile.TemporaryDirectory(prefix="nao_gait_", dir="/tmp")  # a socket's path must be short
        self.path = f"{self._folder.name}/lola"
        self.is_up = False  # whether ssh has logged in
        self.failure = ""  # why it has last ended, with the cure
        self.round_trip: RoundTrip | None = None
        self.is_timing = True  # turn it off in a walk, whose cycle should have the link to itself
        self._said, self._closed = "", threading.Event()
        self._thread = threading.Thread(target=self._keep_up, name="ssh", daemon=True)
        self._thread.start()

    @property
    def refusal(self) -> str:
        """Why the robot's sshd has not opened the socket, with the cure; empty if it has not said so."""
        return _NO_SOCKET.format(self._destination, self._remote) if "open failed" in self._said else ""

    def forget_refusals(self) -> None:
        self._said = ""

    def close(self) -> None:
        self._closed.set()
        self._thread.join()
        self._folder.cleanup()

    def _keep_up(self) -> None:
        options = [f"-o{option}" for option in _OPTIONS]
        command = ["ssh", "-T", "-a", "-x", *options, f"-L{self.path}:{self._remote}", "--", self._destination, _ECHO]
        while not self._closed.is_set():
            self._said, pipe = "", subprocess.PIPE
            # In a session of its own, it is spared the terminal's Ctrl-C until the robot has sat down.
            with subprocess.Popen(
                command, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            ) as ssh:
                self._attend(ssh)
                ssh.terminate()
            cure = next((cure for sign, cure in _LOGIN_CURES.items() if sign in self._said), "")
            last_words = (self._said.strip().splitlines() or ["ssh has ended"])[-1].rstrip(".")
            reason = cure.format(self._destination) or f"{last_words}. Check the cable and the robot's address"
            self.is_up, self.failure = False, f"cannot reach {self._destination} over SSH: {reason}"
            self._closed.wait(_RETRY_LOGIN if cure else _RETRY)

    def _attend(self, ssh: subprocess.Popen[bytes]) -> None:
        """Until it ends. A ping does not wait for the echo before it, as LoLA's packets do not either."""
        assert ssh.stdin and ssh.stdout and ssh.stderr  # noqa: PT018
        os.set_blocking(ssh.stdin.fileno(), False)
        times, heard, due, pipes = deque[float](maxlen=_ECHOES), b"", 0.0, [ssh.stdout, ssh.stderr]
        while ssh.stderr in pipes and not self._closed.is_set():
            if (now := time.monotonic()) >= due:
                due = now + (wire.CYCLE if self.is_up and self.is_timing else 0.2)
                with suppress(OSError):  # its last words follow
                    ssh.stdin.write(b"ping %.6f\n" % now if self.is_up and self.is_timing else b"\n")
            for pipe in select.select(pipes, [], [], max(due - time.monotonic(), 0.0))[0]:
                data, now = pipe.read(1 << 16) or b"", time.monotonic()
                if not data:
                    pipes.remove(pipe)
                elif pipe is ssh.stderr:
                    self._said = self._said[-4000:] + data.decode(errors="replace")
                else:
                    lines, end, heard = (heard + data).rpartition(b"\n")
                    self.is_up, self.failure = True, ""
                    times.extend(now - float(sent) for sent in _PING.findall(lines + end))
                    if self.is_timing and len(times) >= _FIRST_ECHOES:
                        self.round_trip = RoundTrip.of(times)
