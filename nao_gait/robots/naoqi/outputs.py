"""The ways in which joint commands reach NAOqi. No call waits for its answer."""

from __future__ import annotations

import logging
import math
from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any

from nao_gait.model.joints import JOINT_NAMES, KNEE
from nao_gait.robots.interface import Driver
from nao_gait.robots.naoqi import keys
from nao_gait.robots.naoqi.driver_route import DriverRoute
from nao_gait.robots.naoqi.session import Session
from nao_gait.robots.naoqi.shared_joints import SharedJoints

_log = logging.getLogger(__name__)
_WATCHED = 9  # cycles within which a knee's new target has to show in ALMemory
_KNEE_MOTION = 0.005  # rad
_NAMES = list(JOINT_NAMES)
_MAX_IN_FLIGHT = 6  # calls; on a stalled link, more would arrive later as a burst of old commands
_ANSWER_MS = 1000
_FIGHT = "ALMotion is stiff, and would fight commands to the DCM"
_DCM_LEAD_MS = 20  # from the last frame's DCM time to when the joints are to arrive


class MotionOutput:
    """Through ALMotion, or through naoqi_driver, which calls ALMotion. The driver cannot set stiffness."""

    def __init__(self, session: Session, driver: Driver | None, shared: str = "nothing") -> None:
        self.error = ""  # of the latest call that has ended
        self.route = DriverRoute(driver) if driver else None
        self.elbow_targets: Sequence[float] = (math.nan, math.nan)  # as ALMemory shows them, for the route
        self.measured: Sequence[float] = (math.nan,) * len(_NAMES)  # the joints, for those that are shared
        self._session, self._shared, self._sharing = session, shared, SharedJoints(shared)
        self._in_flight: deque[Any] = deque()
        self._stiffnesses: list[float] = []
        self._knees: deque[tuple[list[float], list[float]]] = deque(maxlen=_WATCHED)

    @property
    def way(self) -> str:
        """Where the joint targets go at present, and why."""
        if not self.route:
            return "ALMotion"
        return "naoqi_driver" if self.route.quick else f"ALMotion: {self.route.objection}".removesuffix(": ")

    def measure(self, pose: list[float]) -> None:
        """In a cycle in which another program holds the elbows stiff. It puts a ripple on their targets."""
        if self.route and self._has_room():
            self._set_angles(self.route.listen(pose, self.elbow_targets))

    def send(self, positions: list[float], stiffnesses: list[float], dcm_time: float) -> None:
        if not self._has_room():
            return
        changed = stiffnesses != self._stiffnesses
        if any(stiffnesses):
            self._send_positions(self._sharing.targets(positions, stiffnesses, self.measured), dcm_time)
        elif changed:
            self._sharing = SharedJoints(self._shared)
        if changed:
            self._send_stiffnesses(stiffnesses, dcm_time)
            self._stiffnesses = stiffnesses

    def check_arrival(self, positions: list[float], knee_actuators: list[float]) -> None:
        """The route watches an elbow. This sees legs that get no targets all the same."""
        self._knees.append(([positions[knee] for knee in KNEE], knee_actuators))
        if self.route and self.route.quick and len(self._knees) == _WATCHED and any(self._stiffnesses):
            asked_long_ago = math.dist(self._knees[0][0], self._knees[2][0]) > _KNEE_MOTION
            if asked_long_ago and math.dist(self._knees[0][1], knee_actuators) == 0.0:
                self.route.object("naoqi_driver does not pass the legs' targets on")
                self.route.flush(positions)

    def let_go(self) -> None:
        """The motors are off or another's, so nothing that was sent to them still holds."""
        self._stiffnesses, self._sharing, self.error = [], SharedJoints(self._shared), ""
        self._in_flight.clear()
        self._knees.clear()
        if self.route:
            self.route.start_afresh()

    def flush(self, timeout_ms: int) -> None:
        if self._in_flight:
            self._in_flight[-1].wait(timeout_ms)

    def _has_room(self) -> bool:
        while self._in_flight and self._in_flight[0].isFinished():
            call = self._in_flight.popleft()
            self.error = call.error().strip().partition("\n")[0] if call.hasError() else ""
            if self.error:
                self._stiffnesses = []  # it may have been this one that failed
        return len(self._in_flight) < _MAX_IN_FLIGHT

    def _send_positions(self, positions: list[float], dcm_time: float) -> None:
        left_alone = self._sharing.left_alone
        if self.route:
            targets = self.route.send(positions, self.elbow_targets, left_alone)
        else:
            targets = dict(zip(_NAMES, positions))
        self._set_angles({name: angle for name, angle in targets.items() if name not in left_alone})

    def _set_angles(self, targets: Mapping[str, float]) -> None:
        if targets:
            call = self._session.motion.setAngles(list(targets), list(targets.values()), 1.0, _async=True)
            self._in_flight.append(call)

    def _send_stiffnesses(self, stiffnesses: list[float], dcm_time: float) -> None:
        self._in_flight.append(self._session.motion.setStiffnesses(_NAMES, stiffnesses, _async=True))


class DcmOutput(MotionOutput):
    """Past ALMotion and its smoothing. NAOqi 2.1 only.

    A stiff ALMotion sends the DCM a pose of its own in each of its cycles, and the robot shakes between that and ours.
    Making it limp would drop the robot, so the targets go through it until the next rest.
    """

    def __init__(self, session: Session, shared: str = "nothing") -> None:
        super().__init__(session, None, shared)
        self._dcm = session.service("DCM")
        self._motion_is_stiff = False
        self._asked: Any = None  # the future of ALMotion's stiffnesses
        for alias, actuators in (("position", keys.POSITION_ACTUATORS), ("hardness", keys.HARDNESS_ACTUATORS)):
            _, known = session.call(self._dcm, "createAlias", [f"nao_gait_{alias}", actuators])
            if missing := [key for key, echo in zip(actuators, known) if not echo]:
                raise RuntimeError(f"the DCM does not know {missing[0]}")

    @property
    def way(self) -> str:
        return f"ALMotion: {_FIGHT}" if self._motion_is_stiff else "DCM"

    def send(self, positions: list[float], stiffnesses: list[float], dcm_time: float) -> None:
        if any(stiffnesses) and not self._motion_is_stiff:
            self._watch_motion()
        super().send(positions, stiffnesses, dcm_time)

    def let_go(self) -> None:
        super().let_go()
        self._motion_is_stiff, self._asked = False, None

    def _watch_motion(self) -> None:
        self._asked = self._asked or self._session.motion.getStiffnesses("Body", _async=True)
        if self._asked.isFinished() or not any(self._stiffnesses):  # before we hold the robot, waiting is harmless
            asked, self._asked = self._asked, None
            if any(stiffness > 0.0 for stiffness in asked.value(_ANSWER_MS)):
                _log.warning("%s, so the joint targets go through it until the next rest", _FIGHT)
                self._motion_is_stiff, self._stiffnesses = True, []

    def _send_positions(self, positions: list[float], dcm_time: float) -> None:
        if self._motion_is_stiff:
            super()._send_positions(positions, dcm_time)
        else:
            self._set("position", positions, dcm_time)

    def _send_stiffnesses(self, stiffnesses: list[float], dcm_time: float) -> None:
        self._set("hardness", stiffnesses, dcm_time)
        if self._motion_is_stiff or not any(stiffnesses):  # going limp also makes ALMotion forget its old pose
            super()._send_stiffnesses(stiffnesses, dcm_time)
        if not any(stiffnesses):
            self._motion_is_stiff, self._asked = False, None

    def _set(self, alias: str, values: list[float], dcm_time: float) -> None:
        if not math.isfinite(dcm_time):
            self.error = f"ALMemory has no {keys.DCM_TIME}"
            return
        due = (int(dcm_time) + _DCM_LEAD_MS + 2**31) % 2**32 - 2**31  # the DCM's clock is a signed integer that wraps
        command = [f"nao_gait_{alias}", "ClearAll", "time-separate", 0, [due], [[value] for value in values]]
        self._in_flight.append(self._dcm.setAlias(command, _async=True))
