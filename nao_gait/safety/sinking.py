"""The way down for a robot that is not on its feet, as when a get-up is cut short."""

from __future__ import annotations

from nao_gait.model.joints import HEAD_PITCH, JOINT_COUNT, KNEE, LOWER, SHOULDER_PITCH, UPPER
from nao_gait.model.poses import ONTO_THE_ELBOWS, ONTO_THE_KNEES
from nao_gait.numerics import Floats, blend, clamp
from nao_gait.safety.hazards import fall_stiffnesses
from nao_gait.safety.lying import bow_of
from nao_gait.signals import Targets

_SOFT, _NECK = 0.3, 0.5  # stiffnesses
_RELEASE_FROM, _RELEASE_TIME = 0.4, 0.8  # s
_LOOKAHEAD = 0.1  # s
TOPPLING_FORWARD, _TOPPLING_BACKWARD = 0.7, 1.5  # rad/s
_FORWARD, _BACKWARD = (0.9, 1.6), (-1.1, 0.0)  # rad of bow, that far ahead, in which the head is high and at risk
_FOLDED = 1.6  # rad at the knees
_SQUATTING = 0.3  # rad of bow
_RECLINING_TIME = 0.3  # s


class Sinking:
    """The joints go soft where they are, so that the gears brake the sinking, and the head turns from the floor.

    Soft joints do not slow a robot that topples as a whole. That one catches itself first.
    """

    def __init__(self, measured: Floats, tuck: Floats = ()) -> None:
        """A robot that falls from its full height has a `tuck`, as in any fall."""
        self._tuck = tuck
        self._pose, self._time = measured, 0.0
        self._catch: Floats = ()
        self._is_folded = min(measured[knee] for knee in KNEE) > _FOLDED

    @property
    def done(self) -> bool:
        return self._time >= _RELEASE_FROM + _RELEASE_TIME

    @property
    def kneels(self) -> bool:
        """Whether it has caught itself on its knees, and has yet to let go."""
        return self._catch == ONTO_THE_KNEES and self._time >= _RELEASE_FROM

    def step(self, dt: float, tilt: Floats, pitch_rate: float) -> Targets:
        self._time += dt
        if self._tuck:
            return Targets(self._tuck, fall_stiffnesses(self._time))
        bow = bow_of(tilt)
        if not self._catch and not self.done and (catch := self._catch_for(bow + _LOOKAHEAD * pitch_rate, pitch_rate)):
            self._catch, self._time = catch, 0.0
        share = clamp(1.0 - (self._time - _RELEASE_FROM) / _RELEASE_TIME, 0.0, 1.0)
        if self._catch == ONTO_THE_KNEES:
            return Targets(self._catch, (share,) * JOINT_COUNT)
        pose = list(blend(self._pose, self._catch or self._pose, min(self._time / _RECLINING_TIME, 1.0)))
        if not self._catch and self._is_folded and bow > _SQUATTING:  # it may yet tip forward, even once it is limp
            for shoulder in SHOULDER_PITCH:
                pose[shoulder] = min(pose[shoulder], ONTO_THE_KNEES[shoulder])
        pose[HEAD_PITCH] = (LOWER if bow > _FORWARD[0] else UPPER)[HEAD_PITCH]
        return Targets(tuple(pose), tuple(share * (_NECK if j == HEAD_PITCH else _SOFT) for j in range(JOINT_COUNT)))

    def _catch_for(self, bow: float, rate: float) -> Floats:
        if rate > TOPPLING_FORWARD and _FORWARD[0] < bow < _FORWARD[1] and self._is_folded:
            return ONTO_THE_KNEES
        return ONTO_THE_ELBOWS if rate < -_TOPPLING_BACKWARD and _BACKWARD[0] < bow < _BACKWARD[1] else ()
