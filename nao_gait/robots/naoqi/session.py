"""One connection to NAOqi."""

from __future__ import annotations

import os
import re
from typing import Any

from nao_gait.errors import UserError
from nao_gait.parameters.robot import PASSWORD_VARIABLE, Naoqi
from nao_gait.robots.naoqi import keys
from nao_gait.robots.naoqi.wheel import how_to_get_qi

try:
    import qi
except ImportError:
    raise UserError(how_to_get_qi()) from None

_TIMEOUT_MS = 3000


def first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0]


class _Login:
    """libqi's authenticator and its factory. It keeps no password, so none can end up in a log."""

    def __init__(self, user: str) -> None:
        self._user = user

    def newAuthenticator(self) -> _Login:
        return self

    def initialAuthData(self) -> dict[str, str]:
        return {"user": self._user, "token": os.environ.get(PASSWORD_VARIABLE, "")}


def url_of(p: Naoqi) -> str:
    tls = p.tls == "on" or (p.tls == "auto" and bool(os.environ.get(PASSWORD_VARIABLE)))
    return f"{'tcps' if tls else 'tcp'}://{p.ip}:{p.port or (9503 if tls else 9559)}"


def listen(url: str, services: dict[str, object]) -> Any:
    """Host services, as the virtual robot does. Raises RuntimeError."""
    qi.logging.setLevel(qi.logging.FATAL)
    session = qi.Session()
    session.listenStandalone(url)
    for name, service in services.items():
        session.registerService(name, service)
    return session


class Session:
    """Connects, or raises RuntimeError. Every call has a time limit."""

    def __init__(self, p: Naoqi) -> None:
        qi.logging.setLevel(qi.logging.FATAL)  # its errors come back as exceptions too
        self._session, url = qi.Session(), url_of(p)
        if url.startswith("tcps"):  # never in the clear
            self._session.setClientAuthenticatorFactory(_Login(p.user))
        try:
            self._session.connect(url, _async=True).value(_TIMEOUT_MS)
            self.memory, self.motion = self.service("ALMemory"), self.service("ALMotion")
        except RuntimeError:
            self.close()
            raise

    @property
    def connected(self) -> bool:
        return bool(self._session.isConnected())

    def service(self, name: str) -> Any:
        return self._session.service(name, _async=True).value(_TIMEOUT_MS)

    def call(self, service: Any, method: str, *arguments: object, timeout_ms: int = _TIMEOUT_MS) -> Any:
        """Raises AttributeError if this NAOqi lacks the method."""
        return getattr(service, method)(*arguments, _async=True).value(timeout_ms)

    def body_model(self) -> str:
        """v4, v5 or v6; empty if the robot does not say."""
        try:
            versions = self.call(self.memory, "getListData", keys.BODY_VERSIONS)
        except RuntimeError:
            return ""
        digits = [
            match[1] for version in versions if isinstance(version, str) and (match := re.match(r"V?([456])", version))
        ]
        return f"v{digits[0]}" if digits else ""

    def naoqi_version(self) -> str:
        try:
            return str(self.call(self.service("ALSystem"), "systemVersion"))
        except (RuntimeError, AttributeError):
            return "of unknown version"

    def close(self) -> None:
        self._session.close()
