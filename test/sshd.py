"""A real sshd on loopback, and a network to it that can be slow, uneven or cut."""

import getpass
import os
import queue
import random
import shlex
import shutil
import socket
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path

import pytest


class Network:
    """It delays, splits and joins what it carries, each way. As TCP does, it loses nothing, even while it is cut."""

    def __init__(self, target):
        self.delay = self.jitter = 0.0  # s
        self.splits = False
        self.plugged = threading.Event()
        self.plugged.set()
        self._target, self._listener, self._ends = target, socket.create_server(("127.0.0.1", 0)), []
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def reset(self):
        """As a robot that has restarted does."""
        ends, self._ends = self._ends, []
        for end in ends:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def close(self):
        self._ends.append(self._listener)
        self.reset()
        self.plugged.set()

    def _accept(self):
        with suppress(OSError):
            while True:
                ends = self._listener.accept()[0], socket.create_connection(("127.0.0.1", self._target))
                self._ends += ends
                for source, sink in (ends, ends[::-1]):
                    sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    under_way = queue.SimpleQueue()
                    for carry, end in ((self._take, source), (self._give, sink)):
                        threading.Thread(target=carry, args=(end, under_way), daemon=True).start()

    def _take(self, source, under_way):
        rng = random.Random(0)
        with suppress(OSError):
            while data := source.recv(1 << 16):
                under_way.put((time.monotonic() + self.delay + self.jitter * rng.random() ** 3, data))
        under_way.put((0.0, b""))

    def _give(self, sink, under_way):
        with suppress(OSError):
            while (sent := under_way.get())[1]:
                due, data = sent
                time.sleep(max(due - time.monotonic(), 0.0))
                self.plugged.wait()
                cut = len(data) // 3 * self.splits
                for part in filter(None, (data[:cut], data[cut:])):
                    sink.sendall(part)
            sink.shutdown(socket.SHUT_WR)


class Sshd:
    """The `ssh` on `path` is the system's, with a configuration in which this server is the host `nao`."""

    def __init__(self, folder, port, *settings):
        program = shutil.which("sshd", path=f"{os.environ['PATH']}:/usr/sbin")
        if not program:
            (pytest.fail if os.environ.get("CI") else pytest.skip)("needs sshd, from the package openssh-server")
        for key in ("host_key", "user_key"):
            subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key], check=True)
        if not os.getuid():
            Path("/run/sshd").mkdir(exist_ok=True)
        self.authorized_keys, self.known_hosts = folder / "user_key.pub", folder / "known_hosts"
        own = [f"ListenAddress 127.0.0.1:{port}", f"HostKey {folder}/host_key", "PidFile none", "StrictModes no"]
        own += [f"AuthorizedKeysFile {self.authorized_keys}", "PasswordAuthentication no", "UsePAM yes"]
        own += ["KbdInteractiveAuthentication no", f"SetEnv HOME={folder}"]
        (folder / "sshd_config").write_text("\n".join([*settings, *own, ""]))
        self._process = subprocess.Popen([program, "-D", "-e", "-f", folder / "sshd_config"], stderr=subprocess.PIPE)
        assert b"listening" in self._process.stderr.readline()
        self.network = Network(port)
        self.known_hosts.write_text("robot " + (folder / "host_key.pub").read_text())
        client = [
            "Host nao",
            "HostName 127.0.0.1",
            f"Port {self.network.port}",
            "HostKeyAlias robot",
            "IdentityAgent none",
        ]
        client += [f"IdentityFile {folder}/user_key", "IdentitiesOnly yes", f"UserKnownHostsFile {self.known_hosts}"]
        (folder / "config").write_text("\n".join([*client, ""]))
        wrapper = folder / "ssh"
        wrapper.write_text(f'#!/bin/sh\nexec {shlex.join([shutil.which("ssh"), "-F", f"{folder}/config"])} "$@"\n')
        wrapper.chmod(0o755)
        self.login, self.path = f"{getpass.getuser()}@nao", f"{folder}:{os.environ['PATH']}"

    def close(self):
        self.network.close()
        self._process.terminate()
        self._process.wait()
        self._process.stderr.close()
