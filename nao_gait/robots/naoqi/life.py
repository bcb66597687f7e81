"""Autonomous Life, which starts at boot and on a double press of the chest button, and then stands the robot up."""

from __future__ import annotations

import math
import time
from contextlib import suppress
from typing import Any

from nao_gait.robots.naoqi.keys import LIFE_DISABLED
from nao_gait.robots.naoqi.session import Session

_LONGEST_REST = 8.0  # s that NAOqi may take to sit the robot down; motors that stay on longer are another program's
_ANSWER_MS = 1000


class LifeWatch:
    """Its calls block, so it is not for the control cycle's thread."""

    def __init__(self, session: Session) -> None:
        self.state = LIFE_DISABLED
        self._session, self._last_on = session, -math.inf
        self._service: Any = None

    def has_robot(self) -> bool:
        """Whether Life is on, or is still sitting the robot down. Raises RuntimeError."""
        session = self._session
        if self._service is None:
            with suppress(RuntimeError):  # a booting robot offers it later than ALMotion
                self._service = session.service("ALAutonomousLife")
        if self._service is not None:
            self.state = str(session.call(self._service, "getState", timeout_ms=_ANSWER_MS))
        if self.state != LIFE_DISABLED:
            self._last_on = time.monotonic()
        elif time.monotonic() - self._last_on > _LONGEST_REST or not any(
            session.call(session.motion, "getStiffnesses", "Body", timeout_ms=_ANSWER_MS)
        ):
            self._last_on = -math.inf
        return math.isfinite(self._last_on)
