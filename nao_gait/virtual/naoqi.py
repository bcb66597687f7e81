"""A virtual NAO under NAOqi: its services, hosted by the real libqi."""

from __future__ import annotations

import sys
import time

import numpy as np

from nao_gait.errors import UserError
from nao_gait.model.joints import KNEE
from nao_gait.numerics import GRAVITY
from nao_gait.parameters import Parameters
from nao_gait.robots.conventions import IMU_SIGNS, signed
from nao_gait.robots.naoqi import keys
from nao_gait.robots.naoqi.session import first_line, listen
from nao_gait.virtual import naoqi_services as services
from nao_gait.virtual.body import Body

_CYCLE = 0.01  # s: the DCM's
_V6_REFRESH = 50  # cycles
_RELEASE_TIME = 2.0  # s
_DCM_START = 2**31 - 8000  # ms; so that every harness sees the DCM's clock wrap


class NaoqiServer:
    def __init__(self, parameters: Parameters, url: str, consent: bool = True) -> None:
        """Without `consent` the fall manager cannot be turned off."""
        self._model = model = "v5" if parameters.naoqi.model == "auto" else parameters.naoqi.model
        self.body, self._cycles = Body(parameters, _CYCLE), 0
        self.memory, self.motion, self.life = (
            services.ALMemory(),
            services.ALMotion(consent),
            services.ALAutonomousLife(),
        )
        self._dcm = services.DCM(_DCM_START)
        self.memory.insertListData([(keys.BODY_VERSIONS[1], f"{model[1]}.0.0")])
        self._remember()
        self._hosted = [
            self.memory,
            self.motion,
            self.life,
            services.ALSystem("2.8.7.4 (virtual)" if model == "v6" else "2.1.4.13 (virtual)"),
            services.ALLeds(self.body.chest_led),
            *([] if model == "v6" else [self._dcm]),
        ]
        self._own_references = self._references()
        try:
            self._session = listen(url, {type(service).__name__: service for service in self._hosted})
        except RuntimeError as error:
            raise UserError(f"cannot serve NAOqi at {url}: {first_line(error)}") from None
        self.address = str(self._session.endpoints()[0])

    def step(self) -> None:
        body = self.body
        body.wait()
        overruled = self.motion._drive(body.positions, body.stiffnesses, _CYCLE, starts_cycle=self._cycles % 2 == 0)
        self._dcm._forget(overruled)
        self._dcm._drive(body.positions, body.stiffnesses, _CYCLE)
        body.advance()
        self._cycles += 1
        if self._model != "v6" or self._cycles % _V6_REFRESH == 0:
            self._remember()

    def close(self) -> None:
        if self._session is not None:
            self._session.close()
            self._session = None
        self.body.close()
        # libqi lets go of the services later, on its own thread, and aborts the process if Python has ended by then.
        deadline = time.monotonic() + _RELEASE_TIME
        while self._references() > self._own_references and time.monotonic() < deadline:
            time.sleep(0.005)

    def _references(self) -> int:
        return sum(sys.getrefcount(service) for service in self._hosted)

    def _remember(self) -> None:
        body, frame, signs = self.body, self.body.frame, IMU_SIGNS[self._model]
        values = [
            *signed(np.ravel(frame.gyro).tolist(), signs.gyro),
            *signed(np.ravel(frame.acceleration).tolist(), signs.acceleration),
            *(np.ravel(frame.foot_forces) / GRAVITY).tolist(),
            *np.ravel(frame.joint_positions).tolist(),
            *body.temperatures,
            body.battery,
            self._dcm.getTime(0),
            *body.positions[list(KNEE)].tolist(),
            *body.positions[list(keys.ELBOWS)].tolist(),
            *body.stiffnesses[list(keys.ELBOWS)].tolist(),
            *body.head_sensors,
        ]
        self.memory.insertListData(list(zip(keys.POLLED, values)))
