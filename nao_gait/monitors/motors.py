"""Motors that are dead, and legs that have become weak."""

from __future__ import annotations

from collections.abc import Sequence

from nao_gait.findings import Fault, Finding, Findings
from nao_gait.model.joints import INDEX, JOINT_NAMES, LEGS
from nao_gait.numerics import clamp
from nao_gait.signals import Activity, ServoState

_DEAD, _SOUND = 0.38, (0.45, 1.0)  # of the opposite joint's response, as far as that is a sound one's
_IDLING = 0.06  # share of the time for which it must also have idled, or one blow to a foot would decide
_OFF, _OFF_PER_SOFTNESS, _UPPER_BODY_OFF = 0.075, 0.035, 2.0  # rad; and times that, as the arms carry loads
_LASTING, _UPPER_BODY_LASTING = 0.3, 1.0  # s; an arm is not wholly stiff, and may trail a quick move for that long
_LEAST_STIFFNESS = 0.3
_SECOND_CHANCE = 5.0  # s with the motors off, after which a leg's joint may try again
_JUDGED = [joint for joint, name in enumerate(JOINT_NAMES) if not name.endswith("Hand")]
_OPPOSITE = [INDEX.get({"L": "R", "R": "L"}.get(name[0], "") + name[1:], INDEX[name]) for name in JOINT_NAMES]

_SLOW, _END = 0.8, 0.68  # of the legs' own best, at which the walk slows and ends
_WEAK_TIME = 0.15  # s at the second, and longer if it is less weak; a stumble holds a healthy leg back too
_SLOWEST, _RECOVERY = 0.35, 0.02  # share of the speed limits, and of them in each second
_PAUSE = 10.0  # s of rest, after which weak legs may try again


class DeadMotors:
    def __init__(self, findings: Findings) -> None:
        self._findings, self._limp_for = findings, 0.0
        self._dead_for: dict[int, float] = {}

    def update(
        self,
        dt: float,
        responses: Sequence[float],
        idling: Sequence[float],
        offsets: Sequence[float],
        softness: float,
        now: Activity,
    ) -> None:
        """As `Servos` gives them."""
        self._limp_for = 0.0 if now.driven else self._limp_for + dt
        if self._limp_for > _SECOND_CHANCE:
            self._findings.end(Fault.MOTOR_DEAD)
        most = _OFF + _OFF_PER_SOFTNESS * max(softness, 1.0)
        if not self._dead_for and min(responses) > _DEAD and -most < min(offsets) and max(offsets) < most:
            return
        for joint in _JUDGED:
            is_leg, sound = LEGS.start <= joint < LEGS.stop, responses[opposite := _OPPOSITE[joint]]
            is_idle = idling[joint] > _IDLING and sound > _SOUND[0] and responses[joint] < _DEAD * min(sound, _SOUND[1])
            loaded = abs(offsets[opposite]) if opposite != joint else 0.0  # a load bends both sides
            is_off = abs(offsets[joint]) - loaded > most * (1.0 if is_leg else _UPPER_BODY_OFF)
            if (is_idle or is_off) and now.driven and now.stiffnesses[joint] > _LEAST_STIFFNESS:
                self._dead_for[joint] = self._dead_for.get(joint, 0.0) + dt
            elif self._dead_for.pop(joint, 0.0) and not is_leg:
                self._findings.end(Fault.MOTOR_DEAD, joint)
        for joint, time in self._dead_for.items():
            is_leg = LEGS.start <= joint < LEGS.stop
            # A dead leg drags other joints off their targets, so only the first is named.
            if (time > _LASTING and not self._findings.report.fault) if is_leg else time > _UPPER_BODY_LASTING:
                self._findings.add(Finding(Fault.MOTOR_DEAD, joint, stops=is_leg))


class WeakLegs:
    """Weak means weaker than this robot has been, as from heat or a flat battery."""

    def __init__(self) -> None:
        self.speed_share, self.spent = 1.0, False
        self._joint, self._weak_for, self._rested = 0, 0.0, 0.0

    @property
    def warning(self) -> str:
        text = f"the legs are weak, {JOINT_NAMES[self._joint]} most, and do not follow their targets"
        return text if self.speed_share < 1.0 else ""

    @property
    def must_rest(self) -> str:
        return f"{self.warning}; let the robot cool, and charge it" if self.spent else ""

    def update(self, dt: float, servos: ServoState, stiff: bool, walking: bool) -> None:
        self._rested = 0.0 if stiff else self._rested + dt
        if self._rested > _PAUSE:
            self.speed_share, self.spent = 1.0, False
        if not walking:
            return
        weakness = (_SLOW - servos.strength) / (_SLOW - _END)
        self._weak_for = clamp(
            self._weak_for + dt * (min(weakness, 1.0) if weakness > 0.0 else -0.25), 0.0, 2.0 * _WEAK_TIME
        )
        if weakness > 0.0 and (self.speed_share < 1.0 or self._weak_for > _WEAK_TIME):
            self._joint = servos.weakest % len(JOINT_NAMES) if self.speed_share == 1.0 else self._joint
            self.speed_share = min(self.speed_share, 1.0 - min(0.5 + weakness, 1.0) * (1.0 - _SLOWEST))
            self.spent |= weakness >= 1.0
        elif not self.spent:
            self.speed_share = min(self.speed_share + _RECOVERY * dt, 1.0)
