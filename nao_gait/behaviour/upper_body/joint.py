"""One joint of the upper body, from when the user takes it until the walk has it back."""

from __future__ import annotations

import math

from nao_gait.behaviour.upper_body.motion import Motion
from nao_gait.behaviour.upper_body.trajectory import Track
from nao_gait.model.joints import LOWER, UPPER
from nao_gait.model.poses import STAND
from nao_gait.numerics import approach, clamp, smoothstep

_RELEASE_SPEED, _SHORTEST_RELEASE = 1.5, 0.5  # mean rad/s, and s


class UserJoint:
    def __init__(self, index: int, position: float) -> None:
        self.index = index
        self.position = self.wanted = position  # the command, and what the trajectory asks; speed limits lie between
        self.velocity, self.still_for = 0.0, math.inf
        self.motion: Motion | None = None  # the one that moves it now
        self.track: Track | None = None
        self._held, self._release_time = 1.0, 0.0  # the first runs down to 0 in a release

    @property
    def share(self) -> float:
        return smoothstep(self._held)

    @property
    def releasing(self) -> bool:
        return bool(self._release_time)

    def take(self, position: float) -> None:
        """Hold it here, and forget any motion."""
        self.position = self.wanted = position
        self.velocity, self.track, self.motion = 0.0, None, None
        self._held, self._release_time = 1.0, 0.0

    def release(self) -> None:
        self.wanted, self.track, self.motion = self.position, None, None
        self._release_time = max(abs(self.position - STAND[self.index]) / _RELEASE_SPEED, _SHORTEST_RELEASE)

    def pull_near(self, measured: float, most: float) -> None:
        """A soft joint may have sagged far from its command, and must not lunge there as it stiffens."""
        self.position = clamp(self.position, measured - most, measured + most)
        self.wanted = self.position if self.releasing else self.wanted

    def advance(self, dt: float, top_speed: float) -> None:
        if self._release_time:
            self._held = max(self._held - dt / self._release_time, 0.0)
        if self.motion and self.track:
            self.wanted = clamp(self.track.at(self.motion.time), LOWER[self.index], UPPER[self.index])
        before, self.position = self.position, approach(self.position, self.wanted, top_speed * dt)
        self.velocity = (self.position - before) / dt
        self.still_for = 0.0 if self.velocity else self.still_for + dt
