"""The ways in which joint commands reach NAOqi. No call waits for its answer."""

from __future__ import annotations

import logging
import math
from collections import deque
from typing import Any

from nao_gait.model.joints import JOINT_NAMES, KNEE
from nao_gait.robots.interface import Driver
from nao_gait.robots.naoqi import keys
from nao_gait.robots.naoqi.session import Session

_log = logging.getLogger(__name__)
_WATCHED = 9  # cycles within which a knee's new target has to show in ALMemory
_KNEE_MOTION = 0.005  # rad
_NAMES = list(JOINT_NAMES)
_MAX_IN_FLIGHT = 6  # calls; on a stalled link, more would arrive later as a burst of old commands
_DCM_LEAD_MS = 20  # from the last frame's DCM time to when the joints are to arrive


class MotionOutput:
    """Through ALMotion, or through naoqi_driver, which calls ALMotion. The driver cannot set stiffness."""

    def __init__(self, session: Session, driver: Driver | None) -> None:
        self.error = ""  # of the latest call that has ended
        self._session, self._driver = session, driver
        self._in_flight: deque[Any] = deque()
        self._stiffnesses: list[float] = []
        self._knees: deque[tuple[list[float], list[float]]] = deque(maxlen=_WATCHED)

    def send(self, positions: list[float], stiffnesses: list[float], dcm_time: float) -> None:
        while self._in_flight and self._in_flight[0].isFinished():
            call = self._in_flight.popleft()
            self.error = call.error().strip().partition("\n")[0] if call.hasError() else ""
            if self.error:
                self._stiffnesses = []  # it may have been this one that failed
        if len(self._in_flight) >= _MAX_IN_FLIGHT:
            return
        changed = stiffnesses != self._stiffnesses
        if any(stiffnesses):
            self._send_positions(positions, dcm_time, before_stiffening=not any(self._stiffnesses))
        if changed:
            self._send_stiffnesses(stiffnesses, dcm_time)
            self._stiffnesses = stiffnesses

    def check_arrival(self, positions: list[float], knee_actuators: list[float]) -> None:
        """Leave a driver that has stopped forwarding: the stiffness would still drop, under a standing robot."""
        self._knees.append(([positions[knee] for knee in KNEE], knee_actuators))
        if self._driver and len(self._knees) == _WATCHED and any(self._stiffnesses):
            asked_long_ago = math.dist(self._knees[0][0], self._knees[2][0]) > _KNEE_MOTION
            if asked_long_ago and math.dist(self._knees[0][1], knee_actuators) == 0.0 and self._driver.listening:
                _log.error("naoqi_driver does not pass the joint targets on; sending them to ALMotion directly")
                self._driver = None

    def flush(self, timeout_ms: int) -> None:
        if self._in_flight:
            self._in_flight[-1].wait(timeout_ms)

    def _send_positions(self, positions: list[float], dcm_time: float, before_stiffening: bool) -> None:
        # The driver's topic could be overtaken by the stiffness call, which must find these targets in place.
        if self._driver and self._driver.listening and not before_stiffening:
            self._driver.send(positions)
        else:
            self._in_flight.append(self._session.motion.setAngles(_NAMES, positions, 1.0, _async=True))

    def _send_stiffnesses(self, stiffnesses: list[float], dcm_time: float) -> None:
        self._in_flight.append(self._session.motion.setStiffnesses(_NAMES, stiffnesses, _async=True))


class DcmOutput(MotionOutput):
    """Past ALMotion and its smoothing. NAOqi 2.1 only."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, None)
        self._dcm = session.service("DCM")
        for alias, actuators in (("position", keys.POSITION_ACTUATORS), ("hardness", keys.HARDNESS_ACTUATORS)):
            _, known = session.call(self._dcm, "createAlias", [f"nao_gait_{alias}", actuators])
            if missing := [key for key, echo in zip(actuators, known) if not echo]:
                raise RuntimeError(f"the DCM does not know {missing[0]}")

    def _send_positions(self, positions: list[float], dcm_time: float, before_stiffening: bool) -> None:
        self._set("position", positions, dcm_time)

    def _send_stiffnesses(self, stiffnesses: list[float], dcm_time: float) -> None:
        self._set("hardness", stiffnesses, dcm_time)
        if not any(stiffnesses):  # ALMotion has not seen the DCM's commands, and would jerk back if it were stiff
            super()._send_stiffnesses(stiffnesses, dcm_time)

    def _set(self, alias: str, values: list[float], dcm_time: float) -> None:
        if not math.isfinite(dcm_time):
            self.error = f"ALMemory has no {keys.DCM_TIME}"
            return
        due = (int(dcm_time) + _DCM_LEAD_MS + 2**31) % 2**32 - 2**31  # the DCM's clock is a signed integer that wraps
        command = [f"nao_gait_{alias}", "ClearAll", "time-separate", 0, [due], [[value] for value in values]]
        self._in_flight.append(self._dcm.setAlias(command, _async=True))
