"""Keeps a connection to NAOqi up, and watches Autonomous Life. Both can block, so they have a thread of their own."""

from __future__ import annotations

import logging
import threading
from contextlib import suppress
from typing import NamedTuple

from nao_gait.parameters.robot import PASSWORD_VARIABLE, Naoqi
from nao_gait.robots.interface import Driver
from nao_gait.robots.naoqi.chest_led import ChestLed
from nao_gait.robots.naoqi.keys import LIFE_DISABLED
from nao_gait.robots.naoqi.life import LifeWatch
from nao_gait.robots.naoqi.outputs import DcmOutput, MotionOutput
from nao_gait.robots.naoqi.reflexes import Reflexes, end_own_motion
from nao_gait.robots.naoqi.senses import SonarsAndLeds
from nao_gait.robots.naoqi.session import Session, first_line, url_of

_log = logging.getLogger(__name__)
_RETRY = 0.3  # s
_LOOK = 0.04  # s between looks at Autonomous Life
_FLUSH_MS = 1000


class Connection(NamedTuple):
    session: Session
    model: str
    name: str
    output: MotionOutput | None  # None when only observing


class Link:
    def __init__(self, p: Naoqi, driver: Driver | None, observe: bool) -> None:
        self.connection: Connection | None = None
        self.failure = f"not connected to {url_of(p)} yet"
        self.reflexes, self.chest, self.senses = Reflexes(), ChestLed(), SonarsAndLeds()
        self.life_state, self.life_has_robot, self.ending_life = LIFE_DISABLED, False, False
        self._p, self._driver, self._observe = p, driver, observe
        self._closing, self._broken = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._keep_up, name="naoqi link", daemon=True)
        self._thread.start()

    def drop(self, reason: str) -> None:
        """Give this connection up, and have a new one made."""
        self.failure, self.connection = f"lost NAOqi at {url_of(self._p)}: {reason}", None
        self._broken.set()

    def end_life(self) -> None:
        """It returns at once. `ending_life` holds until NAOqi has sat the robot down."""
        self.ending_life = True

    def close(self) -> None:
        self._closing.set()
        self._broken.set()
        self._thread.join()

    def _keep_up(self) -> None:
        while not self._closing.is_set():
            session = None
            try:
                session = Session(self._p)
                self.ending_life, life = False, LifeWatch(session)
                self.connection = self._prepare(session, life)
                _log.info("connected to %s at %s", self.connection.name, url_of(self._p))
                while not (self._closing.is_set() or self._broken.wait(_LOOK)):
                    with suppress(RuntimeError):  # the control cycle is the judge of a lost connection
                        self._watch(session, life)
                self._broken.clear()
            except (RuntimeError, AttributeError) as error:
                self.failure = self._explain(first_line(error), connected=session is not None)
            if self._closing.wait(0.0 if self.connection else _RETRY):
                if self.connection and self.connection.output:
                    self.connection.output.flush(_FLUSH_MS)
                self.reflexes.restore(session if session and session.connected else None)
                if session and session.connected:
                    self.chest.restore(session)
                    self.senses.restore(session)
            if session:
                session.close()

    def _prepare(self, session: Session, life: LifeWatch) -> Connection:
        model = session.body_model() if self._p.model == "auto" else self._p.model
        if not model:
            _log.warning("the robot does not tell its model, so it is taken for a V5; naoqi.model sets it")
        name = f"NAO {model.upper() or 'of unknown model'} with NAOqi {session.naoqi_version()}"
        output = None
        if not self._observe:
            commands, shared = self._p.commands, self._p.shared
            shares_arms = shared == "upper_body"  # the driver's delay is measured at the elbows
            by_driver = self._driver if commands in ("auto", "driver") and not shares_arms else None
            output = DcmOutput(session, shared) if commands == "dcm" else MotionOutput(session, by_driver, shared)
            self.chest.connect(session)
            self.senses.connect(session)
        self._hand_over(session, life.has_robot())
        self.life_state = life.state
        return Connection(session, model or "v5", name, output)

    def _watch(self, session: Session, life: LifeWatch) -> None:
        if asked := self.ending_life and life.state != LIFE_DISABLED:
            try:
                end_own_motion(session)
            except RuntimeError as error:
                _log.error("NAOqi did not turn Autonomous Life off: %s", first_line(error))
        if (has_robot := life.has_robot()) != self.life_has_robot:
            self._hand_over(session, has_robot)
        self.life_state = life.state
        if not has_robot or (asked and life.state != LIFE_DISABLED):  # done, or refused
            self.ending_life = False

    def _hand_over(self, session: Session, to_life: bool) -> None:
        """Life gets the reflexes back, and we may not take the robot until they are off."""
        self.life_has_robot |= to_life
        if to_life and not self._observe:
            _log.warning("Autonomous Life is on, and has the robot; wake turns it off")
            self.reflexes.restore(session)
        elif not self._observe:
            self.reflexes.turn_off(session, keep=("CollisionProtection",) if self._p.shared == "upper_body" else ())
        self.life_has_robot = to_life

    def _explain(self, error: str, connected: bool) -> str:
        url = url_of(self._p)
        if connected:
            hint = "Only NAOqi 2.1 has the DCM; set naoqi.commands to motion" if "DCM" in error else "Restart NAOqi"
            return f"cannot set up NAOqi at {url}: {error}. {hint}"
        if url.startswith("tcps"):
            hint = f"Check the address and {PASSWORD_VARIABLE}; NAOqi 2.1 has no TLS and needs that variable unset"
        else:
            hint = f"Check the address, which the chest button tells; a newer NAOqi needs {PASSWORD_VARIABLE}"
        return f"cannot connect to NAOqi at {url}: {error}. {hint}"
