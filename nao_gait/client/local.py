"""The socket by which programs on this computer reach a robot that runs without ROS. Each message is JSON."""

from __future__ import annotations

import hashlib
import json
import os
import socket
import threading
import time
from contextlib import suppress
from struct import Struct
from typing import Any

from nao_gait.client.state import PROMISE, NaoError, State

LARGEST = 1 << 15  # bytes
_CREDENTIALS = Struct("3i")  # process, user, group
_PATIENCE = 15.0  # s
_POLL = 0.02  # s


def address_of(namespace: str) -> str:
    """It has no file, so none is left behind by a crash."""
    return "\0nao_gait/local/" + hashlib.sha256(f"{os.getuid()} {namespace.strip('/')}".encode()).hexdigest()


def new_socket() -> socket.socket:
    return socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)


def is_own(peer: socket.socket) -> bool:
    """Such an address has no permissions, so each end turns another user's process away."""
    return bool(
        _CREDENTIALS.unpack(peer.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, _CREDENTIALS.size))[1] == os.getuid()
    )


class LocalLink:
    def __init__(self, peer: socket.socket) -> None:
        self._peer, self._turn, self._closed = peer, threading.Lock(), threading.Event()
        self._number = 0
        peer.settimeout(_PATIENCE)
        self.name: str = self.order("name")
        threading.Thread(target=self._keep_promise, name="nao_gait promise", daemon=True).start()

    @classmethod
    def to(cls, namespace: str) -> LocalLink | None:
        """None unless such a robot runs."""
        peer = new_socket()
        if not peer.connect_ex(address_of(namespace)) and is_own(peer):
            return cls(peer)
        peer.close()
        return None

    def order(self, name: str, *arguments: object) -> Any:
        with self._turn:
            self._number += 1
            try:
                self._peer.send(json.dumps([self._number, name, *arguments]).encode())
                number = 0
                while number != self._number:  # a Ctrl-C may have left an earlier answer unread
                    number, error, result = json.loads(self._peer.recv(LARGEST))
            except (OSError, ValueError):
                raise NaoError("the process that drives the robot has ended; see what it has printed") from None
        if error:
            raise NaoError(error)
        return result

    def next_state(self) -> State:
        time.sleep(_POLL)
        return State.from_json(self.order("state"))

    def close(self) -> None:
        self._closed.set()
        self._peer.close()

    def _keep_promise(self) -> None:
        with suppress(NaoError):
            while not self._closed.wait(PROMISE / 4.0):
                self.order("name")
