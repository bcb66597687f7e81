"""The leg encoders, against their targets. One that is in doubt is replaced by where its joint should be."""

from __future__ import annotations

import math
from enum import Enum, auto

from nao_gait.model.joints import JOINT_NAMES, LEGS
from nao_gait.numerics import Floats
from nao_gait.retired.plausibility.findings import Findings
from nao_gait.retired.plausibility.servo_model import ServoModel
from nao_gait.retired.plausibility.situation import Situation
from nao_gait.signals import NO_DATA

_LEAP, _LEAP_AT_REST = 11.0, 4.0  # rad/s beyond what the targets explain; the motors reach 7
_AGREEMENT = 0.06  # rad within which a reading is believed again
_GLITCH = 0.2  # rad from which a leap that is soon over is still worth a warning
_LASTING = 0.2  # s after which a leap is no glitch
# Seconds without a change, rad by which the target has moved meanwhile, and whether that needs the jolts of steps.
_FROZEN = ((0.07, 0.13, False), (0.7, 0.04, True), (2.0, -1.0, True))
_ADRIFT, _ADRIFT_TIME = 0.14, 0.5  # rad of mean error, and s over which that is taken; load and play explain 0.09
_SECOND_CHANCE = 5.0  # s of rest, after which a joint that was off its target may try again


class _Doubt(Enum):
    NONE = auto()
    LEAPT = auto()  # and may yet come back
    OFFSET = auto()
    FROZEN = auto()
    ADRIFT = auto()


class _Encoder:
    __slots__ = ("doubt", "error", "high", "leap", "low", "name", "raw", "stepped", "time", "unchanged")

    def __init__(self, name: str) -> None:
        self.name, self.doubt, self.raw = name, _Doubt.NONE, math.nan
        self.time = self.leap = 0.0  # since the doubt began or was last confirmed, and by how much it leapt
        self.error = 0.0  # rad by which it usually differs from the model
        self.stepped = 0.0  # s of that time in which the robot has stepped
        self.unchanged = self.low = self.high = 0.0  # for how long, and the model's range in that time


class EncoderCheck:
    def __init__(self, findings: Findings) -> None:
        self.angles: Floats = ()  # of the legs, as believed
        self._findings, self._model = findings, ServoModel()
        self._encoders = [_Encoder(name) for name in JOINT_NAMES[LEGS]]
        self._moves: Floats = ()  # rad that the model expects until the next frame
        self._doubts, self._at_rest = False, False

    @property
    def in_doubt(self) -> bool:
        return self._doubts

    def lose_track(self) -> None:
        """Frames are missing, so the joints may be anywhere."""
        self._moves, self._model = (), ServoModel()

    def check(self, raw: Floats, now: Situation) -> Floats:
        """The angles to use in this cycle."""
        before, self.angles = self.angles, raw
        if not (now.live and self._moves):
            return raw
        leaps = [new - old - move for new, old, move in zip(raw, before, self._moves)]
        limit = (_LEAP_AT_REST if self._at_rest else _LEAP) * now.dt
        if self._doubts or max(map(abs, leaps)) > limit:
            if self._at_rest and sum(abs(leap) > limit / 4.0 for leap in leaps) > 2:  # a blow moves many joints
                limit = _LEAP * now.dt
            for encoder, leap in zip(self._encoders, leaps):
                if encoder.doubt is _Doubt.NONE and abs(leap) > limit:
                    encoder.doubt, encoder.time, encoder.leap = _Doubt.LEAPT, 0.0, leap
            self.angles = tuple(map(self._believed, self._encoders, raw, before, self._model.angles, [now] * len(raw)))
        return self.angles

    def review(self, raw: Floats, targets: Floats, now: Situation) -> None:
        """`targets` have just been sent."""
        expected = self._model.angles or raw
        self._doubts = False
        for encoder, angle, model in zip(self._encoders, raw, expected):
            if angle != encoder.raw or not now.driven:
                encoder.unchanged, encoder.stepped, encoder.low, encoder.high = 0.0, 0.0, model, model
            else:
                self._watch_for_a_freeze(encoder, model, now)
            if encoder.doubt is _Doubt.NONE:
                encoder.error += (
                    (angle - model - encoder.error) * now.dt / _ADRIFT_TIME if now.driven else -encoder.error
                )
                if abs(encoder.error) > _ADRIFT and now.live and (now.stepping or self._at_rest):
                    text = (
                        f"it stays {abs(encoder.error):.2f} rad off its target, so it has slipped or the joint is weak"
                    )
                    self._condemn(encoder, _Doubt.ADRIFT, text)
            else:
                self._reconsider(encoder, angle, now)
            encoder.raw = angle
            self._doubts |= encoder.doubt is not _Doubt.NONE
        self._moves = tuple([new - old for new, old in zip(self._model.advance(now.dt, targets), expected)])
        self._at_rest = now.driven and not now.stepping and max(map(abs, self._moves)) < 0.1 * now.dt

    @staticmethod
    def _believed(encoder: _Encoder, raw: float, before: float, model: float, now: Situation) -> float:
        if encoder.doubt is _Doubt.NONE:
            return raw
        if now.driven:
            stand_in = model + (0.0 if encoder.doubt is _Doubt.ADRIFT else encoder.error)
        else:
            stand_in = {_Doubt.OFFSET: raw - encoder.leap, _Doubt.ADRIFT: raw}.get(encoder.doubt, before)
        agrees = abs(raw - stand_in) < min(_AGREEMENT, abs(encoder.leap) / 2.0)
        return raw if encoder.doubt is _Doubt.LEAPT and agrees else stand_in

    def _watch_for_a_freeze(self, encoder: _Encoder, model: float, now: Situation) -> None:
        encoder.unchanged += now.dt
        encoder.stepped += now.dt * now.stepping
        encoder.low, encoder.high = min(encoder.low, model), max(encoder.high, model)
        moved = encoder.high - encoder.low
        if now.live and encoder.doubt is not _Doubt.FROZEN and encoder.unchanged > _FROZEN[0][0]:
            for time, angle, by_steps in _FROZEN:
                if (encoder.stepped if by_steps else encoder.unchanged) > time and moved > angle:
                    encoder.error = 0.0
                    self._condemn(encoder, _Doubt.FROZEN, "it is frozen, or the joint is jammed")

    def _reconsider(self, encoder: _Encoder, raw: float, now: Situation) -> None:
        believed, encoder.time = self.angles[self._encoders.index(encoder)], encoder.time + now.dt
        if encoder.doubt is _Doubt.LEAPT:
            if raw == believed and abs(encoder.leap) > _GLITCH and now.driven:  # a soft joint strays from the model
                self._findings.report(
                    encoder.name, f"the {encoder.name} encoder leapt by {encoder.leap:.2f} rad, briefly"
                )
            if raw == believed or (encoder.time > _LASTING and not now.driven):  # a limp leg may have been moved
                self.angles = tuple(raw if e is encoder else a for e, a in zip(self._encoders, self.angles))
                self._acquit(encoder)
            elif encoder.time > _LASTING:
                self._condemn(encoder, _Doubt.OFFSET, f"it has leapt by {encoder.leap:.2f} rad")
            return
        if encoder.doubt is _Doubt.ADRIFT:
            recovered = encoder.time > _SECOND_CHANCE
            encoder.time *= not now.driven
        elif encoder.doubt is _Doubt.FROZEN:
            recovered = raw != encoder.raw
        else:
            recovered = abs(raw - encoder.raw + encoder.leap) < abs(encoder.leap) / 3.0 and not now.stepping
        if recovered:
            self.angles = tuple(raw if e is encoder else a for e, a in zip(self._encoders, self.angles))
            self._acquit(encoder)

    def _condemn(self, encoder: _Encoder, doubt: _Doubt, evidence: str) -> None:
        encoder.doubt, encoder.time = doubt, 0.0
        self._findings.report(encoder.name, f"{NO_DATA} the {encoder.name} encoder: {evidence}", stops=True)

    def _acquit(self, encoder: _Encoder) -> None:
        encoder.doubt = _Doubt.NONE
        self._findings.withdraw(encoder.name)
