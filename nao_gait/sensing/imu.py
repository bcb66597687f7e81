"""Faults that the gyro or the accelerometer shows by itself."""

from __future__ import annotations

from nao_gait.findings import WHOLE, Fault, Finding, Findings
from nao_gait.numerics import Floats
from nao_gait.sensing.repeats import Repeats

_YAW = 2
_BRIDGED = 0.045  # s of filled-in values that are no fault yet
_STEPPING, _STANDING = 0.13, 0.8  # s for which an axis may repeat its value; it is sampled every second cycle
_SCRAPING = 4.0  # times as long on the floor, where a scrape can drive all three axes to their ends
_LIVE = 8  # changes, before which the frames may be made up


class ImuCheck:
    """For one of the two sensors."""

    def __init__(self, findings: Findings, is_gyro: bool) -> None:
        self.failed = self.yaw_failed = False
        self._findings, self._is_gyro = findings, is_gyro
        self._filled_in = Fault.GYRO_FILLED_IN if is_gyro else Fault.ACCELEROMETER_FILLED_IN
        self._frozen = Fault.GYRO_FROZEN if is_gyro else Fault.ACCELEROMETER_FROZEN
        self._repeats, self._filled_for = Repeats(3), 0.0

    @property
    def is_live(self) -> bool:
        return self._repeats.changes > _LIVE

    def is_filled_in(self, values: Floats) -> bool:
        """A driver that cannot read its sensor gives one number for all axes. A gyro's noise does so only near 0."""
        return values[0] == values[1] == values[2] and abs(values[0]) >= 0.1 * self._is_gyro

    def review(self, values: Floats, dt: float, live: bool, stepping: bool, on_floor: bool) -> None:
        repeats, findings = self._repeats, self._findings
        repeats.update(values, live * dt / (_STEPPING if stepping else _STANDING))
        self._filled_for = (
            self._filled_for + dt / (_SCRAPING if on_floor else 1.0) if self.is_filled_in(values) else 0.0
        )
        if not (self.failed or self.yaw_failed or self._filled_for or max(repeats.unchanged) > 1.0):
            return
        frozen = [axis for axis, time in enumerate(repeats.unchanged) if time > 1.0]
        if self._is_gyro and _YAW in frozen:  # the walk can do without that axis, and a V4 has never had it
            self.yaw_failed = len(frozen) == 1 and bool(repeats.leaps[_YAW])
            frozen = frozen if len(frozen) == len(values) else frozen[:-1]
        else:
            self.yaw_failed = False
        self.failed = self._filled_for > _BRIDGED or bool(frozen)
        if self._filled_for > _BRIDGED:
            findings.add(Finding(self._filled_in, WHOLE, values[0], stops=True))
        elif frozen:
            findings.add(Finding(self._frozen, frozen[0] if len(frozen) == 1 else WHOLE, stops=True))
        else:
            findings.end(self._filled_in)
            findings.end(self._frozen)
        if self.yaw_failed:
            findings.add(Finding(Fault.YAW_FROZEN))
        elif self._is_gyro:
            findings.end(Fault.YAW_FROZEN)
