"""What the simulated robot's sonars and bumpers make of a room's obstacles."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nao_gait.kinematics.spatial import from_euler
from nao_gait.model.dimensions import SOLE_OUTLINES
from nao_gait.model.joints import SIDES
from nao_gait.model.links import SOLE_FRAMES
from nao_gait.model.senses import SONAR_CONE, SONAR_INTERVAL, SONAR_RANGE, Touch
from nao_gait.model.sensor_frames import SENSOR_FRAMES
from nao_gait.parameters.robot import Sim
from nao_gait.signals import Array, SensorFrame
from nao_gait.sim.block import Block
from nao_gait.sim.simulation import Simulation

_SONARS = [frame for frame in SENSOR_FRAMES if frame.name.endswith("Sonar_frame")]
_NOISE, _STEP = 0.01, 0.01  # m
_RINGS = np.linspace(0.0, SONAR_CONE / 2.0, 7)  # rad from the cone's axis
_RAYS = np.array([
    (math.cos(off), math.sin(off) * math.cos(around), math.sin(off) * math.sin(around))
    for ring, off in enumerate(_RINGS) for around in np.linspace(0.0, math.tau, 6 * ring or 1, endpoint=False)
])  # fmt: skip
_TOE, _BUMPER_HEIGHT, _TRAVEL = 0.075, 0.015, 0.004  # m ahead of the ankle, above the sole, and from an obstacle
_TOES = [np.array([(x, y, _BUMPER_HEIGHT) for x, y in SOLE_OUTLINES[side] if x > _TOE]) for side in SIDES]


class Surroundings:
    def __init__(self, simulation: Simulation, blocks: Sequence[Block], p: Sim) -> None:
        self.sonars_on, self.touch = True, Touch()  # set the second for a touch
        obstacles = [block for block in blocks if block.is_obstacle]
        self._centres = np.reshape([block.centre for block in obstacles], (-1, 3))
        self._halves = np.reshape([block.size for block in obstacles], (-1, 3)) / 2.0
        self._to_world = np.reshape([block.to_world for block in obstacles], (-1, 3, 3))
        self._simulation, self._p, self._rng = simulation, p, np.random.default_rng([p.seed, 14])
        self.sonar, self.bumpers, self._due = [math.nan, math.nan], [False] * 4, 0.0

    def added_to(self, frame: SensorFrame) -> SensorFrame:
        if frame.time >= self._due:
            self._due = max(self._due, frame.time - SONAR_INTERVAL) + SONAR_INTERVAL
            self.sonar = [self._sample(side) if self.sonars_on else math.nan for side in SIDES]
        self.bumpers = self._pressed()
        return replace(frame, sonar=self.sonar, bumpers=self.bumpers, touch=self.touch)

    def _sample(self, side: int) -> float:
        false, missing, noise = self._rng.random(), self._rng.random(), self._rng.normal(0.0, _NOISE)
        echo = self._nearest(side) + noise if missing >= self._p.missing_echoes else math.inf
        if false < self._p.false_echoes:
            echo = min(echo, self._rng.uniform(*SONAR_RANGE))
        return round(max(echo, SONAR_RANGE[0]) / _STEP) * _STEP if echo <= SONAR_RANGE[1] else math.inf

    def _nearest(self, side: int) -> float:
        """Along rays that fill the cone, and to each obstacle's nearest point, lest a thin one lie between them."""
        if not len(self._centres):
            return math.inf
        torso, sonar = self._simulation.data.body("torso"), _SONARS[side]
        torso_to_world = torso.xmat.reshape(3, 3)
        rays = _RAYS @ (torso_to_world @ np.reshape(from_euler(*sonar.angles), (3, 3))).T
        start = self._in_obstacles((torso.xpos + torso_to_world @ sonar.origin)[None])
        ways, halves = rays @ self._to_world, self._halves[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            faces = (np.array([-halves, halves]) - start) / ways
        enters, leaves = faces.min(axis=0).max(axis=-1), faces.max(axis=0).min(axis=-1)
        to_nearest = (start.clip(-halves, halves) - start)[:, 0]
        distances = np.linalg.norm(to_nearest, axis=1)
        is_in_cone = (to_nearest * ways[:, 0]).sum(axis=1) >= distances * math.cos(SONAR_CONE / 2.0)
        return float(min((*enters[(enters <= leaves) & (enters > 0.0)], *distances[is_in_cone]), default=math.inf))

    def _pressed(self) -> list[bool]:
        pressed = [False] * 4
        for side in SIDES if len(self._centres) else ():
            sole, toes = self._simulation.data.body(SOLE_FRAMES[side]), _TOES[side]
            gaps = np.abs(self._in_obstacles(sole.xpos + toes @ sole.xmat.reshape(3, 3).T)) - self._halves[:, None]
            if (touching := (gaps.max(axis=-1) < _TRAVEL).any(axis=0)).any():
                for y in toes[touching, 1]:
                    pressed[2 * side + int(y < toes[:, 1].mean())] = True
        return pressed

    def _in_obstacles(self, points: Array) -> Array:
        """Each of these points of the world, in each obstacle's frame."""
        return np.asarray((points - self._centres[:, None]) @ self._to_world)
