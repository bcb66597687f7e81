"""The way from the robot to the walk, on a computer that stalls now and then."""

from __future__ import annotations

import numpy as np

from nao_gait.signals import SensorFrame
from nao_gait.sim.build import Build


class Link:
    """In a stall no frame is answered, so the last command holds. Then its frames are lost, or come in one burst."""

    def __init__(self, build: Build) -> None:
        self._build, self._rng = build, np.random.default_rng([build.seed, 11])
        self._held: list[SensorFrame] = []
        self._plan_a_stall(0.0)

    def deliver(self, frame: SensorFrame) -> list[SensorFrame]:
        """The frames that arrive in this one's cycle."""
        if frame.time < self._start:
            return [frame]
        if frame.time < self._end:
            self._held += [frame] * self._bursts
            return []
        frames, self._held = [*self._held, frame], []
        self._plan_a_stall(frame.time)
        return frames

    def _plan_a_stall(self, now: float) -> None:
        self._start = now + self._build.stall_interval * self._rng.uniform(0.5, 1.5)
        self._end = self._start + self._build.longest_stall * self._rng.uniform(0.25, 1.0)
        self._bursts = bool(self._rng.integers(2))
