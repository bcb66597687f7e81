"""Brings the plain logging of the back ends and the recorder to rosout."""

from __future__ import annotations

import logging
from typing import Any

_PACKAGE = logging.getLogger("nao_gait")


class RosLog(logging.Handler):
    """From its making until `close`, under this node's name. Only the first in a process speaks."""

    def __init__(self, node: Any) -> None:
        super().__init__()
        self._logger = node.get_logger()
        _PACKAGE.setLevel(logging.INFO)
        if not any(isinstance(handler, RosLog) for handler in _PACKAGE.handlers):
            _PACKAGE.addHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.ERROR:  # rclpy wants a line of code for each severity
            self._logger.error(self.format(record))  # with any traceback
        elif record.levelno >= logging.WARNING:
            self._logger.warning(record.getMessage())
        else:
            self._logger.info(record.getMessage())

    def close(self) -> None:
        _PACKAGE.removeHandler(self)
        super().close()
