"""What the checks have found wrong with the robot."""

from __future__ import annotations

from typing import NamedTuple

_SHOWN = 5.0  # s for which a finding stays among the warnings after its end, so that a brief one is seen


class _Finding(NamedTuple):
    text: str
    stops: bool
    ended: float | None = None  # when


class Findings:
    def __init__(self) -> None:
        self.warnings: tuple[str, ...] = ()
        self.fault = ""  # those of them for which the robot must not be up
        self._by_part: dict[str, _Finding] = {}
        self._time = 0.0

    def report(self, part: str, text: str, stops: bool = False) -> None:
        """The first text for a part stays while its finding lasts, so that its figures do not flood the log."""
        known = self._by_part.get(part)
        if not known or known.ended is not None or stops > known.stops:
            self._by_part[part] = _Finding(text, stops)
            self._collect()

    def withdraw(self, part: str) -> None:
        if (known := self._by_part.get(part)) and known.ended is None:
            self._by_part[part] = known._replace(stops=False, ended=self._time)
            self._collect()

    def advance(self, dt: float) -> None:
        self._time += dt
        for part, finding in list(self._by_part.items()):
            if finding.ended is not None and self._time - finding.ended > _SHOWN:
                del self._by_part[part]
                self._collect()

    def _collect(self) -> None:
        self.warnings = tuple(finding.text for finding in self._by_part.values())
        self.fault = "; ".join(finding.text for finding in self._by_part.values() if finding.stops)
