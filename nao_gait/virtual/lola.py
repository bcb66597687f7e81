"""A virtual NAO V6: the LoLA socket."""

from __future__ import annotations

import select
import socket
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgpack
import numpy as np

from nao_gait.errors import UserError
from nao_gait.model.joints import JOINT_COUNT
from nao_gait.numerics import all_finite
from nao_gait.parameters import Parameters
from nao_gait.robots.conventions import floats, signed
from nao_gait.robots.lola import wire
from nao_gait.virtual.body import Body

_IDENTITY = ["P000000000000VIRTUAL", "6.0.0"] * 2


class LolaServer:
    """Serves one client at a time. As a robot it never waits; as Webots it waits for each answer."""

    def __init__(self, parameters: Parameters) -> None:
        self.address = parameters.lola.socket
        self.reachable = True  # false cuts the link
        self._variant, self._waits = wire.VARIANTS[parameters.lola.variant], parameters.lola.variant != "robot"
        self._listener = _listen(self.address)
        self._client: socket.socket | None = None
        self._commands = msgpack.Unpacker()
        if self._listener.family == socket.AF_INET:
            self.address = "{}:{}".format(*self._listener.getsockname())
        self.body = Body(parameters, wire.CYCLE)

    def step(self) -> None:
        if not self.reachable:
            self._hang_up()
        elif not self._client and select.select([self._listener], [], [], 0.0)[0]:
            self._client, self._commands = self._listener.accept()[0], msgpack.Unpacker()
            self._client.setblocking(False)
        try:
            if self._client:
                self._offer(self._client)
            self.body.wait()
            if self._client and select.select([self._client], [], [], 5.0 if self._waits else 0.0)[0]:
                self._take_commands(self._client.recv(1 << 16))
        except (OSError, ValueError, TypeError, msgpack.UnpackException):
            self._hang_up()
        self.body.advance()

    def packet(self) -> bytes:
        body, frame = self.body, self.body.frame
        cells = np.ravel(frame.foot_forces)[list(self._variant.cell_order)] / self._variant.newtons_per_unit
        return wire.pack(
            {
                "RobotConfig": _IDENTITY,
                "Accelerometer": signed(np.ravel(frame.acceleration).tolist(), wire.SIGNS.acceleration),
                "Angles": body.simulation.attitude[:2],
                "Battery": [body.battery, 0.0, -1.0, 25.0],
                "Current": [0.0] * JOINT_COUNT,
                "FSR": cells.tolist(),
                "Gyroscope": signed(np.ravel(frame.gyro).tolist(), self._variant.gyro_signs),
                "Position": np.ravel(frame.joint_positions).tolist(),
                "Sonar": body.sonar,
                "Stiffness": body.stiffnesses.tolist(),
                "Temperature": body.temperatures,
                "Touch": [value for _, value in sorted(zip(wire.TOUCHES + wire.BUMPERS, body.touch + body.bumpers))],
                "Status": body.temperature_statuses,
            }
        )

    def close(self) -> None:
        self._hang_up()
        if self._listener.family == socket.AF_UNIX:
            Path(self.address).unlink(missing_ok=True)
        self._listener.close()
        self.body.close()

    def _offer(self, client: socket.socket) -> None:
        with suppress(BlockingIOError):  # a client that does not read misses packets
            client.send(self.packet())

    def _take_commands(self, data: bytes) -> None:
        if not data:
            raise ConnectionError
        self._commands.feed(data)
        body = self.body
        targets: dict[str, Any] = {"Position": body.positions, "Stiffness": body.stiffnesses, "Chest": body.chest_led}
        for command in self._commands:
            for key, target in targets.items():
                if isinstance(command, dict) and all_finite(values := floats(command.get(key), len(target))):
                    target[:] = values
            if isinstance(command, dict):
                body.surroundings.sonars_on = command.get("Sonar") == [True, True]
                for name, key in wire.LED_KEYS.items():
                    if isinstance(shares := command.get(key), list) and len(shares) >= 3:
                        body.leds[name] = shares[:: len(shares) // 3][:3]

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
            self._client = None


def _listen(where: str) -> socket.socket:
    family, address = wire.address_of(where)
    listener = socket.socket(family, socket.SOCK_STREAM)
    try:
        if family == socket.AF_INET:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        elif Path(where).is_socket():  # left by a server that was killed, unless one answers
            with socket.socket(family) as probe:
                if probe.connect_ex(where):
                    Path(where).unlink()
        listener.bind(address)
        listener.listen(1)
    except OSError as error:
        listener.close()
        raise UserError(f"cannot serve LoLA at {where}: {error.strerror or error}") from None
    return listener
