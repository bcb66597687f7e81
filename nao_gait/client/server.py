"""The process that drives a robot for `Nao.on_robot`. It outlives the program that started it, and sits the robot down.

It reads its settings from its input, and ends when that closes. Its one line of output says why it cannot start.
"""

from __future__ import annotations

import json
import logging
import os
import pickle
import select
import signal
import socket
import sys
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from nao_gait.client.local import LARGEST, address_of, is_own, new_socket
from nao_gait.client.state import PROMISE, Desk, obey
from nao_gait.client.walker_desk import WalkerDesk
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.problems import Cause, cause_of
from nao_gait.runtime.garbage_collection import collecting_by_hand
from nao_gait.runtime.interrupts import noting

if TYPE_CHECKING:
    from nao_gait.client.stock_desk import StockDesk

_PATIENCE, _LOGIN_PATIENCE = 4.0, 20.0  # s for the first frame, and for a login
_MOST_CLIENTS = 16


@dataclass
class _Client:
    heard: float
    walk: int = 0  # its latest one, which ends with it


class Server:
    """Nothing here blocks, and a cycle serves one message at most."""

    def __init__(self, namespace: str) -> None:
        """Raises UserError."""
        self._listener, self._clients = new_socket(), dict[socket.socket, _Client]()
        try:
            self._listener.bind(address_of(namespace))
        except OSError:
            self._listener.close()
            raise UserError(
                "another program drives a robot; end it, use Nao.connect(), or give this one another namespace"
            ) from None
        self._listener.listen()

    def serve(self, desk: Desk) -> None:
        ready, now = select.select([self._listener, *self._clients], [], [], 0.0)[0], time.monotonic()
        if self._listener in ready:
            self._admit(self._listener.accept()[0], now)
        elif ready:
            self._answer(min(ready, key=lambda peer: self._clients[peer].heard), desk, now)
        for peer, client in self._clients.items():
            if client.walk and now - client.heard > PROMISE and peer not in ready:
                obey(desk, "cancel", client.walk)
                client.walk = 0

    def close(self) -> None:
        for end in (self._listener, *self._clients):
            end.close()

    def _admit(self, peer: socket.socket, now: float) -> None:
        if is_own(peer) and len(self._clients) < _MOST_CLIENTS:
            peer.setblocking(False)
            self._clients[peer] = _Client(now)
        else:
            peer.close()

    def _answer(self, peer: socket.socket, desk: Desk, now: float) -> None:
        client = self._clients[peer]
        try:
            number, name, *arguments = json.loads(peer.recv(LARGEST))
            error, result = _carry_out(desk, name, arguments)
            client.heard, client.walk = now, result if name in ("walk", "walk_to") and not error else client.walk
            peer.send(json.dumps([number, error, result]).encode())
        except (OSError, ValueError, TypeError):  # it has gone, or speaks nonsense
            obey(desk, "cancel", self._clients.pop(peer).walk)
            peer.close()


def _carry_out(desk: Desk, name: str, arguments: list[Any]) -> tuple[str, Any]:
    try:
        return "", getattr(desk, name) if name in ("name", "state") else obey(desk, name, *arguments)
    except UserError as error:
        return str(error), None


def _stock_desk(parameters: Parameters) -> StockDesk | None:
    """None for any robot but a V6 under NAOqi, and for one that is out of reach, as the back end explains that."""
    if parameters.robot.backend != "naoqi":
        return None
    from nao_gait.client.stock_desk import StockDesk
    from nao_gait.robots.naoqi.session import Session, first_line

    try:
        session = Session(parameters.naoqi)
    except RuntimeError:
        return None
    try:
        if "v6" in (parameters.naoqi.model, session.body_model()):
            return StockDesk(session)
    except (RuntimeError, AttributeError) as error:
        raise UserError(f"NAOqi's own motions do not answer: {first_line(error)}. Restart NAOqi") from None
    session.close()
    return None


def _await_frames(desk: WalkerDesk) -> None:
    began = time.monotonic()
    while not desk.is_reached:
        desk.cycle()
        if time.monotonic() - began > (
            _LOGIN_PATIENCE if cause_of(desk.robot.problem) is Cause.CONNECTING else _PATIENCE
        ):
            raise UserError(desk.robot.problem or "the robot sends no sensor frames")


def _run(parameters: Parameters, namespace: str, policy: str, report: int) -> None:
    with (
        noting(signal.SIGINT, signal.SIGTERM, signal.SIGHUP) as signals,
        closing(Server(namespace)) as server,
        closing(desk := _stock_desk(parameters) or WalkerDesk(parameters, policy)),
        collecting_by_hand() as collector,
    ):
        if isinstance(desk, WalkerDesk):
            _await_frames(desk)
        elif policy:
            raise UserError("a policy needs our walk, which a V6 runs only with the RoboCup image")
        os.write(report, b"\n")
        while not signals and not select.select([sys.stdin], [], [], 0.0)[0]:
            desk.cycle()
            server.serve(desk)
            collector.collect(not isinstance(desk, WalkerDesk) or not desk.walker.guard.limp)


def main() -> int:
    logging.basicConfig(format="nao_gait: %(message)s")
    report = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # for what a policy prints
    parameters, namespace, policy = pickle.load(sys.stdin.buffer)  # only ever from the process that started this one
    try:
        _run(parameters, namespace, policy, report)
    except UserError as error:
        logging.getLogger("nao_gait").error("%s", error)
        with suppress(OSError):
            os.write(report, " ".join(str(error).split()).encode() + b"\n")
        return 2
    return 0
