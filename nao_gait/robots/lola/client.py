"""The lola back end."""

from __future__ import annotations

import logging
import math
import select
import socket
import time

from nao_gait.model.joints import JOINT_COUNT
from nao_gait.numerics import Floats, all_finite, clamp
from nao_gait.parameters import Parameters
from nao_gait.robots.buttons import StopButtons
from nao_gait.robots.chest_light import Light
from nao_gait.robots.conventions import floats
from nao_gait.robots.lola import wire
from nao_gait.signals import WORLD_RESET, JointCommand, SensorFrame

_log = logging.getLogger(__name__)
_RETRY = 0.25  # s between attempts to connect
_PATIENCE = 2.5  # cycles for which `read` waits
_SILENCE = 1.0  # s without a packet before that counts as a problem
_HINTS = {
    "robot": "It is there on a V6 in RoboCup mode; nao-gait serve lola makes a virtual one",
    "gazebo": "Gazebo may still be starting; nao-gait serve gazebo starts it",
}


class LolaRobot:
    def __init__(self, parameters: Parameters, observe: bool = False) -> None:
        """With `observe`, the robot stays as it was found, whatever the commands are."""
        self.parameters, self._observe = parameters, observe
        self.name = "NAO V6 over LoLA"
        self.lock_step = parameters.lola.variant != "robot"
        self.true_pose: Floats = ()
        self.problem = f"not connected to {parameters.lola.socket} yet"
        self._socket: socket.socket | None = None
        self._stream = wire.PacketStream()
        self._buffer = memoryview(bytearray(1 << 20))  # for all that has piled up; made once, as that is slow
        self._tried = self._heard = -math.inf
        self._time = 0.0
        self._packet: wire.Packet | None = None  # until it is answered
        self._engaged = False
        self._found: tuple[list[float], list[float]] | None = None  # a pose and its stiffnesses
        self._buttons = StopButtons()
        self._chest: Floats = (0.0, 0.0, 0.0)
        self._missed = 0

    @property
    def link_figures(self) -> dict[str, object]:
        return {"packets missed": self._missed}

    def show(self, light: Light) -> None:
        self._chest = light.value

    def read(self) -> SensorFrame | None:
        deadline = time.monotonic() + _PATIENCE * wire.CYCLE
        if not (self._socket or self._connect()):
            time.sleep(wire.CYCLE)
        while self._socket and select.select([self._socket], [], [], max(deadline - time.monotonic(), 0.0))[0]:
            if newest := self._receive(self._socket):
                self._packet, count = newest
                # Counting packets gives better times than this computer's clock, which sees its own delays.
                self._time, self._missed = self._time + count * wire.CYCLE, self._missed + count - 1
                touch = floats(self._packet.get("Touch"), wire.TOUCH_COUNT)
                self._buttons.update(self._time, touch[wire.CHEST_BUTTON], touch[wire.HEAD_SENSORS])
                self._heard, self.problem = time.monotonic(), self._buttons.pressed
                if (
                    not self._engaged
                    and isinstance(config := self._packet.get("RobotConfig"), list)
                    and len(config) == 4
                ):
                    self.name = f"NAO {config[1]} over LoLA"
                if self.parameters.lola.variant == "gazebo":
                    self._take_truth(self._packet)
                variant = self.parameters.lola.variant
                return wire.to_frame(self._packet, self._time, wire.VARIANTS[variant], physical=variant != "gazebo")
            if time.monotonic() > deadline:
                break
        if self._socket and not self.lock_step and time.monotonic() - self._heard > _SILENCE:
            self.problem = f"{self.parameters.lola.socket} sends no LoLA packets; is another program using it?"
        return None

    def write(self, command: JointCommand) -> None:
        packet, self._packet = self._packet, None
        if not (packet and self._socket):
            return
        positions, stiffnesses = command.positions.tolist(), command.stiffnesses.tolist()
        if self._observe:
            stiffnesses = [0.0] * JOINT_COUNT
        self._engaged |= any(stiffnesses)
        if not self._engaged:
            positions, stiffnesses = self._as_found(packet) or (positions, stiffnesses)
        answer = wire.pack_command(positions, stiffnesses, self._chest)
        try:
            if self._socket.send(answer) < len(answer):
                self._drop("it is not reading our commands")
        except OSError as error:
            self._drop(error.strerror or str(error))

    def close(self) -> None:
        if self._socket:
            self._socket.close()
            self._socket = None

    def _take_truth(self, packet: wire.Packet) -> None:
        """Gazebo's plugin adds its time, whether the world was reset, and the true pose."""
        extra = floats(packet.get("Gazebo"), 9)
        if not all_finite(extra):  # this may be a physical robot, which must not get a simulator's limits
            self.problem = f"{self.parameters.lola.socket} is not Gazebo, so lola.variant is wrong"
            return
        self.name, self._time, self.true_pose = "NAO in Gazebo", extra[0], tuple(extra[2:])
        if extra[1]:
            self.problem = WORLD_RESET

    def _as_found(self, packet: wire.Packet) -> tuple[list[float], list[float]] | None:
        """LoLA needs an answer. A robot that an earlier program left standing would collapse on a limp one."""
        stiffnesses, pose = floats(packet.get("Stiffness"), JOINT_COUNT), floats(packet["Position"], JOINT_COUNT)
        if not all_finite(stiffnesses + pose):
            return self._found
        if not any(stiffnesses):
            self._found = None
        elif not self._found:
            _log.warning("the robot's motors are already on; holding its pose until wake or rest")
            self._found = pose, [clamp(stiffness, 0.0, 1.0) for stiffness in stiffnesses]
        return self._found

    def _receive(self, connection: socket.socket) -> tuple[wire.Packet, int] | None:
        try:
            data = bytes(self._buffer[: connection.recv_into(self._buffer)])
        except OSError as error:
            self._drop(error.strerror or str(error))
            return None
        if not data:
            self._drop("it closed the connection")
        return self._stream.feed(data)

    def _connect(self) -> bool:
        if time.monotonic() - self._tried < _RETRY:
            return False
        self._tried, where = time.monotonic(), self.parameters.lola.socket
        family, address = wire.address_of(where)
        connection = socket.socket(family, socket.SOCK_STREAM)
        try:
            connection.settimeout(_RETRY)
            connection.connect(address)
        except (OSError, ValueError) as error:
            connection.close()
            hint = _HINTS.get(self.parameters.lola.variant, _HINTS["robot"])
            self.problem = f"cannot connect to LoLA at {where}: {getattr(error, 'strerror', None) or error}. {hint}"
            return False
        connection.setblocking(False)
        if family == socket.AF_INET:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket, self._stream, self._heard = connection, wire.PacketStream(), time.monotonic()
        self._engaged, self._found = False, None  # another program may have had the robot meanwhile
        self.problem = f"no packet has come from {where} yet"
        _log.info("connected to LoLA at %s", where)
        return True

    def _drop(self, reason: str) -> None:
        self.close()
        self.problem = f"lost LoLA at {self.parameters.lola.socket}: {reason}"
