"""The lola back end."""

from __future__ import annotations

import logging
import math
import select
import socket
import time

from nao_gait.model.joints import JOINT_COUNT, JOINT_NAMES, LEGS
from nao_gait.numerics import Floats, all_finite, clamp
from nao_gait.parameters import Parameters
from nao_gait.problems import Cause, Problem
from nao_gait.robots.buttons import StopButtons
from nao_gait.robots.chest_light import Light
from nao_gait.robots.conventions import floats
from nao_gait.robots.lola import wire
from nao_gait.robots.lola.round_trip import ROUND_TRIP_FIGURE
from nao_gait.robots.lola.tunnel import Tunnel
from nao_gait.signals import WORLD_RESET, JointCommand, SensorFrame

_log = logging.getLogger(__name__)
_RETRY = 0.25  # s between attempts to connect
_PATIENCE = 2.5  # cycles for which `read` waits
_SILENCE = 1.0  # s without a packet before that counts as a problem
_HOT_PACKETS = 5  # in a row, so that one bad packet does nothing
_HINTS = {
    "robot": "It is there on a V6 in RoboCup mode; nao-gait serve lola makes a virtual one",
    "gazebo": "Gazebo may still be starting; nao-gait serve gazebo starts it",
}


class LolaRobot:
    def __init__(self, parameters: Parameters, observe: bool = False) -> None:
        """With `observe`, the robot stays as it was found, whatever the commands are. Raises UserError."""
        self._tunnel = Tunnel(parameters.lola) if parameters.lola.ssh else None
        self._where = parameters.lola.socket + f" on {parameters.lola.ssh}" * bool(self._tunnel)
        self.parameters, self._observe = parameters, observe
        self.name = "NAO V6 over LoLA"
        self.lock_step = parameters.lola.variant != "robot"
        self.true_pose: Floats = ()
        self.problem = f"not connected to {self._where} yet"
        self._socket: socket.socket | None = None
        self._stream = wire.PacketStream()
        self._buffer = memoryview(bytearray(1 << 20))  # for all that has piled up; made once, as that is slow
        self._tried = self._heard = -math.inf
        self._time = 0.0
        self._packet: wire.Packet | None = None  # until it is answered
        self._engaged = self._is_served = False
        self._found: tuple[list[float], list[float]] | None = None  # a pose and its stiffnesses
        self._buttons = StopButtons()
        self._chest: Floats = (0.0, 0.0, 0.0)
        self._colours: dict[str, Floats] = {}
        self._extras = wire.pack_extras({}, sonars=not observe)
        self._missed = self._hot_packets = 0

    @property
    def link_figures(self) -> dict[str, object]:
        trip = self._tunnel and self._tunnel.round_trip
        return {"packets missed": self._missed, **({ROUND_TRIP_FIGURE: trip} if trip else {})}

    def show(self, light: Light) -> None:
        self._chest = light.value

    def set_led(self, name: str, colour: Floats) -> None:
        self._colours[name] = colour
        self._extras = wire.pack_extras(self._colours, sonars=not self._observe)

    def read(self) -> SensorFrame | None:
        deadline = time.monotonic() + _PATIENCE * wire.CYCLE
        if not (self._socket or self._connect()):
            time.sleep(wire.CYCLE)
        while self._socket and select.select([self._socket], [], [], max(deadline - time.monotonic(), 0.0))[0]:
            if newest := self._receive(self._socket):
                self._packet, count = newest
                if not self._is_served:
                    self._greet()
                # Counting packets gives better times than this computer's clock, which sees its own delays.
                self._time, self._missed = self._time + count * wire.CYCLE, self._missed + count - 1
                touch = floats(self._packet.get("Touch"), wire.TOUCH_COUNT)
                self._buttons.update(self._time, touch[wire.CHEST_BUTTON], touch[wire.HEAD_SENSORS])
                trip = self._tunnel.round_trip if self._tunnel else None
                self._heard, hot = time.monotonic(), self._overheated(self._packet)
                self.problem = self._buttons.pressed or hot or (trip.objection if trip else "")
                if (
                    not self._engaged
                    and isinstance(config := self._packet.get("RobotConfig"), list)
                    and len(config) == 4
                ):
                    self.name = f"NAO {config[1]} over LoLA"
                if self.parameters.lola.variant == "gazebo":
                    self._take_truth(self._packet)
                variant = self.parameters.lola.variant
                link = variant != "gazebo", trip.typical if trip else 0.0
                return wire.to_frame(self._packet, self._time, wire.VARIANTS[variant], *link)
            if time.monotonic() > deadline:
                break
        if self._socket and not self.lock_step and time.monotonic() - self._heard > _SILENCE:
            self.problem = self._why_silent()
        return None

    def write(self, command: JointCommand) -> None:
        packet, self._packet = self._packet, None
        if not (packet and self._socket):
            return
        positions, stiffnesses = command.positions.tolist(), command.stiffnesses.tolist()
        if self._observe:
            stiffnesses = [0.0] * JOINT_COUNT
        self._engaged |= any(stiffnesses)
        if self._tunnel:
            self._tunnel.is_timing = not any(stiffnesses)
        if not self._engaged:
            positions, stiffnesses = self._as_found(packet) or (positions, stiffnesses)
        answer = wire.pack_command(positions, stiffnesses, self._chest, self._extras)
        try:
            if self._socket.send(answer) < len(answer):
                self._drop("it is not reading our commands")
        except OSError as error:
            self._drop(error.strerror or str(error))

    def close(self) -> None:
        self._hang_up()
        if self._tunnel:
            self._tunnel.close()

    def _greet(self) -> None:
        self._is_served, tunnel = True, self._tunnel
        _log.info("connected to LoLA at %s%s", self._where, f", with a {tunnel.round_trip}" if tunnel else "")
        if tunnel:
            tunnel.forget_refusals()

    def _hang_up(self) -> None:
        if self._socket:
            self._socket.close()
            self._socket = None

    def _why_silent(self) -> str:
        if self._tunnel and self._is_served:
            return f"no packets come from {self._where} any more, so the robot is frozen. Check the cable"
        return (
            f"{self._where} sends no LoLA packets; is another program using it? LoLA serves only one. End the other,"
            " such as a team's own code or a second nao_gait"
        )

    def _overheated(self, packet: wire.Packet) -> str:
        """A motor's board tells when it takes stiffness away, whatever temperature it reports."""
        statuses = packet.get("Status")
        is_hot = isinstance(statuses, list) and len(statuses) == JOINT_COUNT and any(statuses[LEGS])
        self._hot_packets = self._hot_packets + 1 if is_hot else 0
        if self._hot_packets < _HOT_PACKETS:
            return ""
        names = ", ".join(name for name, status in zip(JOINT_NAMES[LEGS], packet["Status"][LEGS]) if status)
        text = f"the robot is cutting the stiffness of {names} for heat. Let it cool with its motors off"
        return Problem.of(Cause.OVERHEATED, text)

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
        self._tried, where, tunnel = time.monotonic(), self._where, self._tunnel
        if tunnel and not (tunnel.is_up and tunnel.round_trip):
            self.problem = tunnel.failure or Problem.of(Cause.CONNECTING, f"not connected to {where} yet")
            return False
        family, address = wire.address_of(tunnel.path if tunnel else where)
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
        self._is_served = False
        if not (tunnel and tunnel.refusal):  # ssh accepts first, and asks the robot after
            self.problem = f"no packet has come from {where} yet"
        return True

    def _drop(self, reason: str) -> None:
        self._hang_up()
        self.problem = (self._tunnel and self._tunnel.refusal) or f"lost LoLA at {self._where}: {reason}"
