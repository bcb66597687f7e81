"""What the two nodes that hold a back end have in common."""

from __future__ import annotations

import logging
import math
import re
import time
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

from builtin_interfaces.msg import Time

from nao_gait.parameters import Parameters
from nao_gait.robots import Driver, Robot, connect
from nao_gait.robots.buttons import CHEST_PRESSED, HEAD_HELD
from nao_gait.robots.calibration import back_end_of, set_leds
from nao_gait.robots.chest_light import Light
from nao_gait.robots.interface import Hardware, Simulator
from nao_gait.ros.api.chest_light import LightReceiver
from nao_gait.ros.api.diagnostics import Diagnostics
from nao_gait.ros.api.leds import listen_to_leds
from nao_gait.ros.api.senses import SensesPublisher
from nao_gait.ros.api.sensor_warnings import WarningSender
from nao_gait.ros.api.simulator import offer_simulator
from nao_gait.ros.api.telemetry import Telemetry
from nao_gait.ros.base.convert import fill_stamp
from nao_gait.ros.base.graph import discovery_advice, is_open_to_network
from nao_gait.ros.base.right_of_way import RIGHT_OF_WAY
from nao_gait.ros.base.tunable import TunableNode
from nao_gait.safety.guard import Guard
from nao_gait.signals import JointCommand, Readings, SensorFrame

# Handles a callback, waiting for one for at most so many seconds. It may return True to say that none was waiting.
Spin = Callable[[float], object]

_SILENCE = 2.0  # s without frames after which the robot counts as out of reach
_START_UP_NOISE = 1.5  # s for which a limp robot's fault may pass unlogged
_REMINDER = 30.0  # s before the same fault is logged again
_CALLBACKS = 4  # handled after each cycle
_LATE_SHARE = 0.05  # of cycles without a command in time that is worth a warning
_LATE = "of the commands came late"
_CURE_FOR_LATENESS = "Close other programs, and use processes:=direct if the nodes are separate"


class RobotHost(TunableNode):
    guard: Guard

    def __init__(self, name: str, parameters: Parameters, robot: Robot | None, **options: Any) -> None:
        super().__init__(name, parameters, **options)
        self.cancel_wait: Callable[[], bool] = lambda: False
        self.stamp, self.stamp_ns = Time(), 0  # of the newest frame; the first is filled in once it is answered
        self.latency = 0.0  # s from that frame to its command
        self.chain_warning = ""  # why a node has lately dropped a frame; that node has logged it
        self.late_cycles = self._cycles = 0
        self._heard, self._told = -math.inf, ""
        self._fault = "", 0.0  # its kind, and since when
        self._warned: dict[str, float] = {}
        self._readings: Readings | None = None
        self._log = logging.getLogger("nao_gait")
        self.robot = robot or connect(self.parameters, self._driver())
        self._hardware = self.robot if isinstance(self.robot, Hardware) else None
        self._wanted_light, self._warnings = LightReceiver(self), WarningSender(self)
        from_driver = self.parameters.robot.backend == "naoqi" and self.parameters.naoqi.sensors == "driver"
        self._telemetry = Telemetry(self, clock=self.robot.lock_step, joint_states=not from_driver)
        self._diagnostics, self._senses = Diagnostics(self, "robot"), SensesPublisher(self)
        listen_to_leds(self, partial(set_leds, self.robot), warns=True)
        if isinstance(back_end := back_end_of(self.robot), Simulator):
            offer_simulator(self, back_end)
        if is_open_to_network() and not self.parameters.simulated:
            self._log.warning("ROS is open to the network: anyone on it can move this robot")
        if advice := discovery_advice():
            self._log.warning(advice)

    @property
    def receiving(self) -> bool:
        return time.monotonic() - self._heard < _SILENCE

    @property
    def needed(self) -> bool:
        return not self.guard.limp and self.receiving

    def answer(self, frame: SensorFrame | None, problem: str, spin: Spin) -> tuple[Readings | None, JointCommand]:
        """What the guard makes of the frame, and of the stages' answer to it."""
        raise NotImplementedError

    def cycle(self, spin: Spin) -> None:
        frame, problem = self.robot.read(), self.robot.problem
        with RIGHT_OF_WAY.cycle(self.parameters.robot.cycle):
            self._serve(frame, problem, spin)

    def _serve(self, frame: SensorFrame | None, problem: str, spin: Spin) -> None:
        self.take_parameters()
        if frame or problem or not self.robot.lock_step:  # else a simulator is paused, and no time passes
            if frame:  # not by the node's clock, which use_sim_time can stop: a stamp has to tell frames apart
                self.stamp_ns = (
                    round(frame.time * 1e9) if self.robot.lock_step else max(time.time_ns(), self.stamp_ns + 1)
                )
            start, (readings, command) = time.perf_counter(), self.answer(frame, problem, spin)
            self.latency = time.perf_counter() - start
            self.robot.write(command)
            self.guard.review()
            fill_stamp(self.stamp, self.stamp_ns)
            if readings:
                self._heard, self._readings, self._cycles = time.monotonic(), readings, self._cycles + 1
                self.publish(readings)
            self._report(readings.fault if readings else problem)
        for _ in range(1 if frame and self.robot.lock_step else _CALLBACKS):
            if spin(0.0):
                break

    def publish(self, readings: Readings) -> None:
        """What can wait until the command has left."""
        self._telemetry.publish(self.stamp, readings)
        self._senses.publish(self.stamp, readings)
        self._telemetry.publish_truth(self.stamp, self.robot)

    def destroy_node(self) -> None:
        self.robot.close()
        super().destroy_node()

    def _driver(self) -> Driver | None:
        if self.parameters.robot.backend != "naoqi" or find_spec("naoqi_bridge_msgs") is None:
            return None
        from nao_gait.ros.api.driver_topics import DriverTopics

        return DriverTopics(self, read_sensors=self.parameters.naoqi.sensors == "driver")

    def _report(self, fault: str) -> None:
        fault = "" if fault in (CHEST_PRESSED, HEAD_HELD) else fault  # those ask for a rest, but nothing is wrong
        takeover, kind = self.guard.takeover, fault and re.sub(r"[\d.]+", "", fault)  # its figures keep changing
        if takeover and takeover != self._told:
            self._log.error("the guard is taking the robot over: %s", takeover)
        now = time.monotonic()
        if kind != self._fault[0]:
            self._fault = kind, now
        lasts = now - self._fault[1] > _START_UP_NOISE or not self.guard.limp
        if kind and lasts and now - self._warned.get(kind, -math.inf) > _REMINDER:
            self._warned[kind] = now
            self._log.warning("%s", fault)
        self._told = takeover
        warnings = self.guard.warnings + ((self.chain_warning,) if self.chain_warning else ())
        self._warnings.send(warnings, logged=fault + self.chain_warning)
        if self._hardware:  # this node knows of its own faults even when the supervisor's has died
            wanted = self._wanted_light.light
            faulty = takeover or (kind and lasts) or wanted is Light.FAULT
            self._hardware.show(Light.FAULT if faulty else Light.WARNING if warnings else wanted)
        if self._diagnostics.due:
            late, readings = self.late_cycles / max(self._cycles, 1), self._readings
            values: dict[str, object] = {"robot": self.robot.name, "frames": self._cycles, "late share": late}
            if readings:
                values |= {"hottest joint (°C)": readings.temperature, "battery": readings.battery}
            if self._hardware:
                values |= self._hardware.link_figures
            error = f"the guard took over: {takeover}" if takeover else fault or ("" if self.receiving else "no frames")
            warning = "; ".join([*warnings, *[f"{late:.0%} {_LATE}"] * (late > _LATE_SHARE)])
            self._diagnostics.publish(error, warning, "running", values)
            if late > _LATE_SHARE and not self.guard.limp and now - self._warned.get(_LATE, -math.inf) > _REMINDER:
                self._warned[_LATE] = now
                self._log.warning("%.0f %% %s. %s", 100.0 * late, _LATE, _CURE_FOR_LATENESS)
            self.late_cycles = self._cycles = 0
