"""A robot that runs without ROS, as the steering commands see it. It has what they use of `RemoteRobot`."""

from __future__ import annotations

import signal
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from nao_gait.client.local import LocalLink
from nao_gait.client.state import NaoError
from nao_gait.runtime.interrupts import noting
from nao_gait.signals import Answer, Mode, Status


class LocalRobot:
    silence = 0.0  # a process that is gone raises instead

    def __init__(self, link: LocalLink, namespace: str, signals: list[int]) -> None:
        self.link, self.namespace, self._signals = link, "/" + namespace.strip("/"), signals
        self.state = link.next_state()

    @property
    def status(self) -> Status:
        return Status(self.state.mode, self.state.reason, self.state.requested, self.state.applied)

    def spin(self) -> None:
        """Raises KeyboardInterrupt, once for each signal."""
        self.state = self.link.next_state()
        if self._signals:
            self._signals.clear()
            raise KeyboardInterrupt

    def pause(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            self.spin()

    def wait_while(self, *modes: Mode) -> None:
        self.spin()
        while self.state.mode in modes:
            self.spin()

    def call(self, order: str, *arguments: object) -> Answer:
        try:
            self.link.order(order, *arguments)
        except NaoError as error:
            return Answer(False, str(error))
        return Answer(True, "")


@contextmanager
def local_robot(link: LocalLink, namespace: str) -> Iterator[LocalRobot]:
    with closing(link), noting(signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGTSTP, signal.SIGQUIT) as signals:
        yield LocalRobot(link, namespace, signals)
