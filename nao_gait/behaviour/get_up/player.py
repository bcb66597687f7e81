"""Plays one motion, and goes by the torso's angle rather than by the clock."""

from __future__ import annotations

import math

from nao_gait.behaviour.get_up.keyframe import Keyframe, Motion
from nao_gait.model.joints import HIP_PITCH, JOINT_NAMES, SHOULDER_PITCH, SHOULDER_ROLL
from nao_gait.numerics import Floats, blend, smoothstep
from nao_gait.safety.lying import bow_of, up_of
from nao_gait.safety.sinking import TOPPLING_FORWARD
from nao_gait.signals import Estimate

_PATIENCE = 0.7  # s for which a phase waits for the torso or the arms
_MARGIN = 0.35  # rad beyond the bows at a phase's two ends, which make its window
_SIDEWAYS, _LEVEL = 0.6, 0.3  # of the vertical along the torso's y: the window's other bound, and the most to go on
_LATE, _TRAPPED = 0.45, 0.8  # rad between a shoulder and its target
_LATE_TIME = 0.3  # s for which a shoulder that is only late is waited for
# rad/s of the first move, which starts from wherever a fall has left the joints: lying flat, or propped on its limbs.
_FIRST_SPEEDS = 4.0, 2.2
_FOLDED = -1.0  # rad of hip pitch


class Player:
    def __init__(self, motion: Motion, start: Floats, tilt: Floats, pace: float) -> None:
        self.pose = self._from = start
        self.failure = ""  # why the motion cannot go on
        self.done = False
        self._motion, self._pace, self._index, self._time = motion, pace, 0, 0.0
        furthest = max(abs(a - b) for a, b in zip(start, motion[0].pose))
        is_propped = abs(up_of(tilt)[1]) > _LEVEL or min(start[hip] for hip in HIP_PITCH) < _FOLDED
        self._seconds = max(motion[0].seconds, furthest / _FIRST_SPEEDS[is_propped]) / pace

    @property
    def keyframe(self) -> Keyframe:
        return self._motion[self._index]

    @property
    def on_feet(self) -> bool:
        """Whether it has reached a pose in which the soles alone should carry the robot."""
        arrived = self.keyframe.on_feet and self._time >= self._seconds
        return arrived or (self._index > 0 and self._motion[self._index - 1].on_feet)

    def step(self, estimate: Estimate, measured: Floats) -> None:
        dt, tilt = estimate.dt, estimate.tilt
        keyframe, self._time = self.keyframe, self._time + dt
        progress = min(self._time / self._seconds, 1.0)
        # Half eased: the phases flow into each other, and yet no joint reverses at full speed.
        self.pose = blend(self._from, keyframe.pose, (progress + smoothstep(progress)) / 2.0)
        if problem := self._outside_the_window(tilt, estimate.rates.pitch):
            self.failure = f"{problem} while it {keyframe.name}"
        elif self._time + dt / 2.0 >= self._seconds:
            if not (problem := self._awaited(tilt, measured)):
                self._go_on()
            elif self._time > self._seconds + _PATIENCE:
                self.failure = f"{problem} while it {keyframe.name}"

    def _go_on(self) -> None:
        self.done = self._index + 1 == len(self._motion)
        if not self.done:
            self._from, self._index, self._time = self.pose, self._index + 1, 0.0
            self._seconds = self.keyframe.seconds / self._pace

    def _outside_the_window(self, tilt: Floats, pitch_rate: float) -> str:
        before, after = self._motion[self._index - 1].bow if self._index else (), self.keyframe.bow
        if not (before and after):
            return ""
        if abs(up_of(tilt)[1]) > _SIDEWAYS:
            return "it tipped sideways"
        if (bow := bow_of(tilt)) < min(before[0], after[0]) - _MARGIN:
            return "it tipped backward"
        dives = self.keyframe.on_feet and bow > after[1] and pitch_rate > TOPPLING_FORWARD  # its hands are up by now
        return "it tipped forward" if dives or bow > max(before[1], after[1]) + _MARGIN else ""

    def _awaited(self, tilt: Floats, measured: Floats) -> str:
        """What has yet to happen before the next phase."""
        keyframe, bow = self.keyframe, bow_of(tilt)
        allowed = _LATE if self._time < self._seconds + _LATE_TIME else _TRAPPED
        for joint in (*SHOULDER_ROLL, *SHOULDER_PITCH) if keyframe.places_arms else ():
            if abs(measured[joint] - keyframe.pose[joint]) > allowed:
                return f"{JOINT_NAMES[joint]} was trapped"
        if keyframe.bow and abs(up_of(tilt)[1]) > _LEVEL:
            return "it stayed tipped to one side"
        if keyframe.bow and not keyframe.bow[0] <= bow <= keyframe.bow[1]:
            return f"the torso stayed at {math.degrees(bow):.0f}°"
        return ""
