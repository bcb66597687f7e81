"""A virtual NAO under NAOqi: its services, hosted by the real libqi."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from nao_gait.errors import UserError
from nao_gait.numerics import GRAVITY
from nao_gait.parameters import Parameters
from nao_gait.robots.conventions import IMU_SIGNS, signed
from nao_gait.robots.naoqi import keys
from nao_gait.robots.naoqi.session import first_line, listen
from nao_gait.virtual import naoqi_services as services
from nao_gait.virtual.body import Body
from nao_gait.virtual.naoqi_devices import ALSonar, devices, fixed_memory
from nao_gait.virtual.naoqi_life import Life
from nao_gait.virtual.naoqi_motions import ALMotion, ALRobotPosture

_CYCLE = 0.01  # s: the DCM's
_V6_REFRESH = 50  # cycles
_RELEASE_TIME = 2.0  # s
_DCM_START = 2**31 - 8000  # ms; so that every harness sees the DCM's clock wrap
_BOOT_CYCLES = 100  # for which a rebooting robot is away, and as many again until its Autonomous Life starts
_ANGLES = [f"Device/SubDeviceList/InertialSensor/Angle{axis}/Sensor/Value" for axis in "XYZ"]


class NaoqiServer:
    def __init__(self, parameters: Parameters, url: str, consent: bool = True, life: bool = True) -> None:
        """Without `consent` the fall manager cannot be turned off. With `life`, Autonomous Life starts at boot."""
        self._model = "v5" if parameters.naoqi.model == "auto" else parameters.naoqi.model
        self._consent, self._first_state = consent, "solitary" if life else "disabled"
        self.body, self._cycles = Body(parameters, _CYCLE), 0
        self._session: Any = None
        self._hosted: list[object] = []
        self._own_references = 0
        self._rebooting: Iterator[None] = iter(())
        self._boot(url, self._first_state)

    def reboot(self) -> None:
        """From the next step on. The motors go off, the clients lose their connections, and all settings are lost."""
        self._rebooting = self._reboot()

    def step(self) -> None:
        body = self.body
        body.wait()
        next(self._rebooting, None)
        if self._session is not None:
            self._life.step()
            starts_cycle = self._cycles % 2 == 0
            self._dcm._forget(self.motion._drive(body.positions, body.stiffnesses, _CYCLE, starts_cycle))
            self._dcm._drive(body.positions, body.stiffnesses, _CYCLE)
            self.motion._move(body)
            body.surroundings.sonars_on = bool(self._listeners)
        body.advance()
        # The DCM keeps no target for a limp joint, but copies its sensor.
        np.copyto(body.positions, body.frame.joint_positions, where=body.stiffnesses <= 0.0)
        self._cycles += 1
        if self._model != "v6" or self._cycles % _V6_REFRESH == 0:
            self._remember()

    def close(self) -> None:
        self._hang_up()
        self.body.close()
        # libqi lets go of the services later, on its own thread, and aborts the process if Python has ended by then.
        deadline = time.monotonic() + _RELEASE_TIME
        while self._references() > self._own_references and time.monotonic() < deadline:
            time.sleep(0.005)

    def _boot(self, url: str, life_state: str) -> None:
        self.memory, self.motion = services.ALMemory(), ALMotion(self._consent)
        if self._model == "v6":  # so that a call which lasts for a whole motion holds up no other
            self.motion.__dict__["__qi_threading__"] = "multi"
        self.life, self._dcm = services.ALAutonomousLife(life_state), services.DCM(_DCM_START)
        self._life = Life(self.life, self.motion, self.body)
        self.memory.insertListData(fixed_memory(self._model[1]))
        self._remember()
        self._hosted = [
            self.memory,
            self.motion,
            self.life,
            services.ALSystem("2.8.7.4 (virtual)" if self._model == "v6" else "2.1.4.13 (virtual)"),
            services.ALLeds(self.body.chest_led, self.body.leds),
            ALRobotPosture(self.motion),
            *([] if self._model == "v6" else [self._dcm]),
            *devices(),
        ]
        self._listeners = next(device for device in self._hosted if isinstance(device, ALSonar))._subscribers
        self._own_references = self._references()
        try:
            self._session = listen(url, {type(service).__name__: service for service in self._hosted})
        except RuntimeError as error:
            raise UserError(f"cannot serve NAOqi at {url}: {first_line(error)}") from None
        self.address: str = str(self._session.endpoints()[0])

    def _reboot(self) -> Iterator[None]:
        self._hang_up()
        self.body.stiffnesses[:] = 0.0
        yield from [None] * _BOOT_CYCLES
        self._boot(self.address, "disabled")
        yield from [None] * _BOOT_CYCLES
        self.life._enter(self._first_state)

    def _hang_up(self) -> None:
        session, self._session = self._session, None
        self.motion._end_calls()
        if session is not None:
            session.close()

    def _references(self) -> int:
        return sum(sys.getrefcount(service) for service in self._hosted)

    def _remember(self) -> None:
        body, frame, signs = self.body, self.body.frame, IMU_SIGNS[self._model]
        sensed, attitude = np.ravel(frame.joint_positions).tolist(), body.simulation.attitude
        gyro, acceleration = np.ravel(frame.gyro).tolist(), np.ravel(frame.acceleration).tolist()
        self.motion._sensed, self.motion._torso = sensed, (*body.simulation.data.qpos[:3].tolist(), *attitude)
        self.memory.insertListData(
            [
                *zip(keys.IMU, [*signed(gyro, signs.gyro), *signed(acceleration, signs.acceleration)]),
                *zip(_ANGLES, attitude),
                *zip(keys.CELLS, (np.ravel(frame.foot_forces) / GRAVITY).tolist()),
                *zip(keys.POSITIONS, sensed),
                *zip(keys.TEMPERATURES, body.temperatures),
                *zip(keys.POSITION_ACTUATORS, body.positions.tolist()),
                *zip(keys.HARDNESS_ACTUATORS, body.stiffnesses.tolist()),
                *zip(keys.TOUCH + keys.BUMPERS + keys.SONARS, body.touch + body.bumpers + body.sonar),
                (keys.BATTERY, body.battery),
                ("BatteryChargeChanged", round(100 * body.battery)),
                (keys.DCM_TIME, self._dcm.getTime(0)),
            ]
        )
