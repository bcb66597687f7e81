"""What is wrong with the robot, as data. Each sentence for people is made from that, and nothing reads it back."""

from __future__ import annotations

from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import JOINT_NAMES
from nao_gait.signals import NO_DATA, Diagnosis, Estimate, Readings

WHOLE = -1  # in place of a part
_SHOWN = 5.0  # s for which a finding stays among the warnings after its end, so that a brief one is seen


class Fault(IntEnum):
    """The numbers are in recordings, so new ones go last."""

    GYRO_FILLED_IN = auto()
    GYRO_FROZEN = auto()
    GYRO_REVERSED = auto()
    GYRO_JUMPED = auto()
    GYRO_DISAGREES = auto()
    YAW_FROZEN = auto()
    YAW_REVERSED = auto()
    YAW_DRIFTS = auto()
    ACCELEROMETER_FILLED_IN = auto()
    ACCELEROMETER_FROZEN = auto()
    ACCELEROMETER_DISAGREES = auto()
    ENCODER_FROZEN = auto()
    ENCODER_LEAPT = auto()
    ENCODER_BLINKED = auto()
    MOTOR_DEAD = auto()
    CELL_STUCK = auto()
    CELL_OFFSET = auto()
    FOOT_NUMB = auto()
    FEET_FROZEN = auto()
    FEET_NUMB = auto()


_AXES = ("its x axis", "its y axis", "its z axis", "it")
_JOINTS, _FEET = JOINT_NAMES, ("left", "right")
_BY_THE_LEGS = "so the legs give the heading"
_AGAINST = "against the legs' own motion"
# Each fault's sentence, and the names of the parts that it can be of.
_SENTENCES: dict[int, tuple[str, tuple[str, ...]]] = {
    Fault.GYRO_FILLED_IN: (NO_DATA + " the gyro: it reads {size:g} on every axis", _AXES),
    Fault.GYRO_FROZEN: (NO_DATA + " the gyro: {part} is frozen", _AXES),
    Fault.GYRO_REVERSED: (
        NO_DATA + " the gyro: {part} is " + _AGAINST + "; check the robot's model, which sets the signs", _AXES,
    ),
    Fault.GYRO_JUMPED: ("the gyro's bias has jumped by {size:.2f} rad/s on {part}, which is taken off", _AXES),
    Fault.GYRO_DISAGREES: (
        "the gyro disagrees with the legs and the accelerometer: {part} has begun to drift in mid-walk", _AXES,
    ),
    Fault.YAW_FROZEN: (f"the gyro's z axis is frozen, {_BY_THE_LEGS}", _AXES),
    Fault.YAW_REVERSED: (f"the gyro's z axis is {_AGAINST}, {_BY_THE_LEGS}", _AXES),
    Fault.YAW_DRIFTS: (f"the gyro's z axis is drifting, {_BY_THE_LEGS}", _AXES),
    Fault.ACCELEROMETER_FILLED_IN: (NO_DATA + " the accelerometer: it reads {size:g} on every axis", _AXES),
    Fault.ACCELEROMETER_FROZEN: (NO_DATA + " the accelerometer: {part} is frozen", _AXES),
    Fault.ACCELEROMETER_DISAGREES: (NO_DATA + " the accelerometer: it disagrees with the legs and the gyro", _AXES),
    Fault.ENCODER_FROZEN: (NO_DATA + " the {part} encoder: it is frozen, or the joint is jammed", _JOINTS),
    Fault.ENCODER_LEAPT: (NO_DATA + " the {part} encoder: it has leapt by {size:.2f} rad", _JOINTS),
    Fault.ENCODER_BLINKED: ("the {part} encoder leapt by {size:.2f} rad, briefly", _JOINTS),
    Fault.MOTOR_DEAD: (
        "{part} does not move towards its target: its motor is dead, its encoder has slipped, or it is held", _JOINTS,
    ),
    Fault.CELL_STUCK: ("the force cell {part} is stuck at {size:.1f} N, and is left out", CELL_NAMES),
    Fault.CELL_OFFSET: ("the force cell {part} reads {size:.0f} N without load", CELL_NAMES),
    Fault.FOOT_NUMB: ("the {part} foot's force cells feel nothing; its load is taken from the other's", _FEET),
    Fault.FEET_FROZEN: (NO_DATA + " the foot force sensors: both feet's are frozen", _FEET),
    Fault.FEET_NUMB: ("the force cells of both feet feel nothing, although the legs carry the robot", _FEET),
}  # fmt: skip


class Finding(NamedTuple):
    fault: int  # a Fault
    part: int = WHOLE  # the axis, joint, cell or foot
    size: float = 0.0
    stops: bool = False  # whether the robot must not be up

    @property
    def sentence(self) -> str:
        text, parts = _SENTENCES[self.fault]
        return text.format(part=parts[self.part], size=self.size)


class Report(NamedTuple):
    warnings: tuple[str, ...] = ()
    fault: str = ""  # those of them for which the robot must not be up


def _report_of(findings: list[Finding]) -> Report:
    return Report(tuple(f.sentence for f in findings), "; ".join(f.sentence for f in findings if f.stops))


@lru_cache(maxsize=4)
def report_of(diagnosis: Diagnosis) -> Report:
    """Another node may have filled it in, so what is not known is left out."""
    known = [Finding(*values) for values in zip(*diagnosis) if values[0] in _SENTENCES]
    return _report_of([finding for finding in known if WHOLE <= finding.part < len(_SENTENCES[finding.fault][1])])


def tilt_is_from_the_legs(readings: Readings, estimate: Estimate) -> bool:
    return readings.health.gyro_failed or Fault.GYRO_REVERSED in estimate.diagnosis.faults


class Findings:
    """Those that hold now, and those that have ended lately."""

    def __init__(self) -> None:
        self.holding: frozenset[int] = frozenset()  # their faults
        self.report, self.diagnosis = Report(), Diagnosis()
        self._known: dict[tuple[int, int], Finding] = {}
        self._ended: dict[tuple[int, int], float] = {}  # s ago

    def add(self, finding: Finding) -> None:
        """Its first size stays while it lasts, so that changing figures do not flood the log."""
        key = finding.fault, finding.part
        if key not in self._known or key in self._ended or finding.stops > self._known[key].stops:
            self._known[key] = finding
            self._ended.pop(key, None)
            self._collect()

    def end(self, fault: int, part: int | None = None) -> None:
        """For this part, or for all."""
        for key in list(self._known) if fault in self.holding else ():
            if key[0] == fault and part in (None, key[1]) and key not in self._ended:
                self._known[key], self._ended[key] = self._known[key]._replace(stops=False), 0.0
                self._collect()

    def drop(self, fault: int) -> None:
        """For one that has turned out to have another cause."""
        self.end(fault)
        self._ended |= {key: _SHOWN for key in self._ended if key[0] == fault}

    def advance(self, dt: float) -> None:
        for key in list(self._ended):
            self._ended[key] += dt
            if self._ended[key] > _SHOWN:
                del self._ended[key], self._known[key]
                self._collect()

    def _collect(self) -> None:
        findings, places = sorted(self._known.values(), key=lambda f: not f.stops), len(Diagnosis().faults)
        self.holding = frozenset(key[0] for key in self._known if key not in self._ended)
        self.report = _report_of(findings)
        self.diagnosis = Diagnosis(*zip(*[*findings, *[Finding(0, 0)] * places][:places]))
