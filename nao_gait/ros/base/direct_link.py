"""A socket between the robot's process and the stages', for a computer on which ROS is too slow for the cycle.

A frame goes out as a Cycle message's bytes, and the joint targets come back under its stamp.
"""

from __future__ import annotations

import hashlib
import os
import select
import socket
import time
from collections import deque
from struct import Struct

from nao_gait.errors import UserError
from nao_gait.model.joints import JOINT_COUNT
from nao_gait.signals import Targets

_ANSWER = Struct(f"<q{2 * JOINT_COUNT}d")
_CREDENTIALS = Struct("3i")  # process, user, group
_LARGEST = 1 << 16  # bytes


def _address(namespace: str) -> str:
    """It has no file, so none is left behind by a crash. Like a topic, it belongs to a domain and a namespace."""
    name = f"{os.getuid()} {os.environ.get('ROS_DOMAIN_ID') or 0} {namespace}"
    return f"\0nao_gait/{hashlib.sha256(name.encode()).hexdigest()}"


def _new_socket() -> socket.socket:
    return socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET | socket.SOCK_NONBLOCK)


class _End:
    """Nothing here raises or blocks when the other process has died or stalled."""

    def __init__(self) -> None:
        self._peer: socket.socket | None = None

    def close(self) -> None:
        self._hang_up()

    def _adopt(self, peer: socket.socket) -> None:
        """Such an address has no permissions, so another user's process is turned away here."""
        _, user, _ = _CREDENTIALS.unpack(peer.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, _CREDENTIALS.size))
        if user == os.getuid():
            peer.setblocking(False)
            self._peer = peer
        else:
            peer.close()

    def _send(self, data: bytes) -> None:
        try:
            if self._peer:
                self._peer.send(data)
        except BlockingIOError:
            pass
        except OSError:
            self._hang_up()

    def _receive(self, timeout: float) -> bytes:
        """Empty if nothing came."""
        if not self._peer:
            time.sleep(timeout)
        elif select.select([self._peer], [], [], timeout)[0]:
            try:
                if data := self._peer.recv(_LARGEST):
                    return data
            except OSError:
                pass
            self._hang_up()
        return b""

    def _hang_up(self) -> None:
        if self._peer:
            self._peer.close()
            self._peer = None


class RobotEnd(_End):
    def __init__(self, namespace: str) -> None:
        super().__init__()
        self._listener = _new_socket()
        try:
            self._listener.bind(_address(namespace))
        except OSError:
            self._listener.close()
            raise UserError(f"another robot node is running in the namespace {namespace}; end it first") from None
        self._listener.listen(1)

    def send_frame(self, cycle: bytes) -> None:
        if not self._peer and select.select([self._listener], [], [], 0.0)[0]:
            self._adopt(self._listener.accept()[0])
        self._send(cycle)

    def receive_answer(self, timeout: float) -> tuple[int, Targets] | None:
        if len(data := self._receive(timeout)) != _ANSWER.size:
            return None
        values = _ANSWER.unpack(data)
        return values[0], Targets(values[1 : 1 + JOINT_COUNT], values[1 + JOINT_COUNT :])

    def close(self) -> None:
        super().close()
        self._listener.close()


class StagesEnd(_End):
    def __init__(self, namespace: str, depth: int) -> None:
        """Of frames that have piled up, only the newest `depth` are kept."""
        super().__init__()
        self._address, self._frames = _address(namespace), deque[bytes](maxlen=depth)

    def has_frame(self, timeout: float = 0.0) -> bool:
        if not self._peer:
            peer = _new_socket()
            if peer.connect_ex(self._address):
                peer.close()
            else:
                self._adopt(peer)
        while data := self._receive(0.0 if self._frames else timeout):
            self._frames.append(data)
        return bool(self._frames)

    def take_frame(self) -> bytes:
        return self._frames.popleft()

    def send_answer(self, stamp: int, targets: Targets) -> None:
        self._send(_ANSWER.pack(stamp, *targets.positions, *targets.stiffnesses))
