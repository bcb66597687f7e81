"""Sends joint targets through naoqi_driver, but only while it is measured to be quick enough.

One elbow's targets go through the driver and the other's straight to ALMotion. The difference in their lags is the
driver's own delay, without ALMotion's cycle and smoothing, which no route avoids. Only a stiff joint shows
its target, so the measurement begins as the robot is woken, while it still holds its pose.
"""

from __future__ import annotations

import logging
import math
from collections import deque
from collections.abc import Collection, Sequence
from statistics import fmean

from nao_gait.model.joints import JOINT_NAMES, UPPER
from nao_gait.numerics import all_finite, clamp
from nao_gait.parameters import Parameters
from nao_gait.robots.interface import Driver, JointDriver
from nao_gait.robots.naoqi.echo import Echo
from nao_gait.robots.naoqi.keys import ELBOWS

_log = logging.getLogger(__name__)
CURE = (
    "Let robot.launch.py start the driver, or set converters.joint_states.enabled to false and"
    " converters.imu_torso.frequency to 200 in its boot_config.json; keep its cameras unsubscribed;"
    " and start it anew if NAOqi has restarted"
)
DELAY_FIGURE = "naoqi_driver's delay (s)"  # its name on /diagnostics
_DIRECT, _PROBE = ELBOWS
_REACH = UPPER[_PROBE] - 0.001  # rad either way, with room for the ripple
_WINDOW = 15  # cycles over which a delay is averaged, so that a single hiccup does not count
_STALL = 2.0  # cycles beyond the allowed delay, from which one late target is enough
_TRIAL, _RETRIAL = 25, 100  # quick cycles in a row that earn trust: at first, and after a slow spell
QUEUE = 10  # messages that the driver keeps waiting


class DriverRoute:
    def __init__(self, driver: Driver) -> None:
        self.parameters = Parameters()
        self._driver = driver
        self.start_afresh()

    def start_afresh(self) -> None:
        self._stiff = False
        self.quick = False  # whether it has earned the targets
        self.objection = ""  # why it is not to have them
        self.delay = math.nan  # s that it adds
        self._direct, self._probe, self._trial_left = Echo(), Echo(), _TRIAL
        self._held: list[float] = []
        self._direct_lags: deque[float] = deque(maxlen=_WINDOW)
        self._probe_lags: deque[float] = deque(maxlen=_WINDOW)

    @property
    def measuring(self) -> bool:
        """Whether a verdict is about to come. A limp joint shows no targets, so then it comes on waking."""
        return not (self.quick or self.objection) and (self._direct.heard or self._direct.cycles < _TRIAL)

    def listen(self, pose: Sequence[float], elbow_targets: Sequence[float]) -> dict[str, float]:
        """A cycle in which another program holds the elbows stiff. Returns what has to go to ALMotion."""
        if self._stiff or not self._driver.listening:
            self.start_afresh()
        if not (self._driver.listening and all_finite(elbow_targets)):
            return {}
        if not self._held or math.dist(self._held, elbow_targets) > 0.01:  # they keep the targets that they have
            self._held = [clamp(target, -_REACH, _REACH) for target in elbow_targets]
        self._judge(elbow_targets, both=True)
        self._send_probe(pose, self._probe.mark(self._held[1]))
        return {JOINT_NAMES[_DIRECT]: self._direct.mark(self._held[0])}

    def send(
        self, positions: list[float], elbow_targets: Sequence[float], left_alone: Collection[str] = ()
    ) -> dict[str, float]:
        """A cycle with the motors on. Returns what has to go to ALMotion. The driver gets none of `left_alone`."""
        targets, stiffening = dict(zip(JOINT_NAMES, positions)), not self._stiff
        if not self._driver.listening or (stiffening and not self._direct.heard):
            if self.quick:
                _log.warning("naoqi_driver has ended; the joint targets go to ALMotion directly")
            self.start_afresh()
        self._stiff = True
        if not self._driver.listening or self.objection:  # a driver gets no second chance under a standing robot
            return targets
        self._judge(elbow_targets, both=not self.quick)
        if self.objection:
            self.flush(positions)
            return targets
        direct, probe = (clamp(positions[elbow], -_REACH, _REACH) for elbow in ELBOWS)
        if self.quick:
            pose = _with_probe(positions, self._probe.mark(probe))
            if left_alone and isinstance(self._driver, JointDriver):
                self._driver.send_joints({n: angle for n, angle in zip(JOINT_NAMES, pose) if n not in left_alone})
            else:
                self._driver.send(pose)
            # The driver's topic could be overtaken by the stiffness call, which must find these targets in place.
            return targets if stiffening else {}
        self._send_probe(positions, self._probe.mark(probe))
        del targets[JOINT_NAMES[_PROBE]]
        return targets | {JOINT_NAMES[_DIRECT]: self._direct.mark(direct)}

    def object(self, reason: str) -> None:
        if not self.objection:
            _log.warning("%s, so the joint targets go to ALMotion directly. %s", reason, CURE)
        self.quick, self.objection, self._trial_left = False, reason, _RETRIAL

    def flush(self, positions: list[float]) -> None:
        """Push the old targets out of the driver's queue, or they would yet arrive, between the new ones."""
        for _ in range(QUEUE):
            self._send_probe(positions, positions[_PROBE])

    def _judge(self, elbow_targets: Sequence[float], both: bool) -> None:
        """Unless `both` elbows are marked, ALMotion's own lag stays as it was last measured."""
        self._direct.hear(elbow_targets[0])
        self._probe.hear(elbow_targets[1])
        if not self._direct.heard:
            if self._stiff and self._direct.cycles > _TRIAL:
                self.object("naoqi_driver's delay cannot be measured, as ALMemory does not show the elbows' targets")
            return
        if both:
            self._direct_lags.append(self._direct.lag)
        self._probe_lags.append(self._probe.lag)
        cycle, limit = self.parameters.robot.cycle, self.parameters.naoqi.max_driver_delay
        own_lag = fmean(self._direct_lags)
        mean, latest = (max(lag - own_lag, 0.0) * cycle for lag in (fmean(self._probe_lags), self._probe.lag))
        self.delay = max(mean, latest) if latest > limit + _STALL * cycle else mean
        if self.delay > limit:
            more_than = "" if self._probe.heard else "more than "
            self.object(
                f"naoqi_driver delays the joint targets by {more_than}{1e3 * self.delay:.0f} ms,"
                f" and the walk allows {1e3 * limit:.0f}"
            )
        elif not self.quick and self._probe.heard:
            self._trial_left -= 1
            if not self._trial_left:
                self.quick, self.objection = True, ""
                _log.info("naoqi_driver gets the joint targets; it delays them by %.0f ms", 1e3 * self.delay)

    def _send_probe(self, pose: Sequence[float], angle: float) -> None:
        if isinstance(self._driver, JointDriver):
            self._driver.send_joints({JOINT_NAMES[_PROBE]: angle})
        else:
            self._driver.send(_with_probe(pose, angle))


def _with_probe(pose: Sequence[float], angle: float) -> list[float]:
    return [*pose[:_PROBE], angle, *pose[_PROBE + 1 :]]
