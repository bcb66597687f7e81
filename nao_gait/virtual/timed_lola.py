"""A virtual NAO V6 that times its client."""

from __future__ import annotations

import fcntl
import math
import select
import socket
import termios
import time

from nao_gait.parameters import Parameters
from nao_gait.robots.lola import wire
from nao_gait.virtual.lola import LolaServer

_GUARD_WAITS = 0.8 * wire.CYCLE
_ANSWER_SIZE = len(wire.pack_command([0.0] * 25, [0.0] * 25))


class TimedLolaServer(LolaServer):
    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        # For each packet, the seconds until its answer. Infinite if that took more than a cycle, or if it came
        # near the cycle's end and only repeated the last positions, as the guard does for stages that are late.
        self.answer_times: list[float] = []
        self._owed = False  # whether the answer to the last packet has yet to come

    def _offer(self, client: socket.socket) -> None:
        if self._owed and select.select([client], [], [], 0.0)[0]:
            self._take_commands(client.recv(1 << 16))
            self._owed = False
        # A late answer must not pass for the next packet's. A packet that was never read gets none.
        unread = any(fcntl.ioctl(client, termios.TIOCOUTQ, bytes(4)))
        awaited = 1 + (self._owed and not unread)
        super()._offer(client)
        sent, before = time.monotonic(), self.body.positions.copy()
        while awaited > 0 and select.select([client], [], [], max(sent + wire.CYCLE - time.monotonic(), 0.0))[0]:
            before = self.body.positions.copy()
            self._take_commands(client.recv(_ANSWER_SIZE))
            awaited -= 1
        self._owed = awaited > 0
        taken = time.monotonic() - sent
        in_time = not self._owed and (taken < _GUARD_WAITS or (self.body.positions != before).any())
        self.answer_times.append(taken if in_time else math.inf)
