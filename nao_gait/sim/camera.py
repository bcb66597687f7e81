"""Draws the robot without OpenGL or a display. It is all spheres and capsules, which a 2D library can paint."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

import numpy as np
from PIL import Image, ImageDraw
from scipy.spatial import ConvexHull

from nao_gait.model.dimensions import NAO_LEG, SOLE_OUTLINES
from nao_gait.model.links import COLOURS, FOOT_LINKS, LINKS, SOLE_THICKNESS
from nao_gait.signals import Array
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.terrain import Block

SIZE = (320, 240)  # pixels
_FINE = 2  # drawn this much larger, and shrunk to smooth the edges
_SCALE = 330.0 * _FINE  # pixels per m
_AZIMUTH, _ELEVATION = math.radians(-52.0), math.radians(17.0)  # of the viewer, from the robot
_FLOOR, _LINES, _EDGE = (228, 236, 228), (190, 205, 192), (70, 76, 86)
PUSH_COLOUR = (225, 45, 35)
_PUSH_SHOWN = 0.7  # s; the push itself lasts for only two pictures
_ARROW = 0.11, 0.33  # m from the torso to its tip and its tail
_BLOCK, _BLOCK_EDGE = (222, 208, 180), (170, 155, 125)
_CORNERS = np.array(list(product((-0.5, 0.5), (-0.5, 0.5), (0.5, -0.5))))  # every other one is on top
_IN_FRONT = 0.3  # m towards the viewer, from which an obstacle gets only its outline
_GRID, _GRID_LINES = 0.2, 9

_TOWARDS = np.array(
    [math.cos(_AZIMUTH) * math.cos(_ELEVATION), math.sin(_AZIMUTH) * math.cos(_ELEVATION), math.sin(_ELEVATION)]
)
_RIGHT = np.array([-math.sin(_AZIMUTH), math.cos(_AZIMUTH), 0.0])
_VIEW = np.array([_RIGHT, np.cross(_RIGHT, _TOWARDS), _TOWARDS])  # across, down, and nearness


def _rgb(name: str) -> tuple[int, ...]:
    return tuple(round(255 * value) for value in COLOURS[name][:3])


class Camera:
    """It follows the robot, looking from a fixed direction and without perspective."""

    def __init__(self, simulation: Simulation, blocks: Sequence[Block]) -> None:
        self._simulation, self._blocks = simulation, blocks
        self._aim = np.array([0.0, 0.0, 0.27])
        self._push, self._pushed_at = np.zeros(3), -math.inf  # the direction of the latest, and its time

    def watch(self) -> None:
        """Call in each cycle, as a push may fall between two pictures."""
        force = self._simulation.data.xfrc_applied[1, :3]
        if force.any():
            self._push, self._pushed_at = force / np.linalg.norm(force), self._simulation.time

    def picture(self) -> Image.Image:
        self.watch()
        x, y, z = self._simulation.true_pose[:3]
        self._aim += 0.2 * (np.array([x, y, max(z - 0.04, 0.27)]) - self._aim)
        image = Image.new("RGB", (SIZE[0] * _FINE, SIZE[1] * _FINE), _FLOOR)
        pen = ImageDraw.Draw(image)
        self._floor(pen)
        for _, paint in sorted(self._parts(), key=lambda part: part[0]):
            paint(pen)
        if self._simulation.time - self._pushed_at < _PUSH_SHOWN:
            self._arrow(pen)
        return image.reduce(_FINE)

    def _project(self, points: object) -> Array:
        return np.asarray(
            (np.asarray(points) - self._aim) @ _VIEW.T * _SCALE + (SIZE[0] * _FINE / 2, SIZE[1] * _FINE / 2, 0.0)
        )

    def _arrow(self, pen: ImageDraw.ImageDraw) -> None:
        """In front of the robot, so that a push from the far side shows too."""
        chest = np.add(self._simulation.true_pose[:3], (0.0, 0.0, 0.04))
        tip, tail = self._project([chest - reach * self._push for reach in _ARROW])[:, :2]
        along = (tail - tip) / np.linalg.norm(tail - tip) * _FINE
        across, neck = np.array([-along[1], along[0]]), tip + 16.0 * along
        half = [(neck, 11.0), (neck, 4.0), (tail, 4.0)]
        corners = [tip, *(at + w * across for at, w in half), *(at - w * across for at, w in reversed(half))]
        pen.polygon(np.ravel(corners).tolist(), PUSH_COLOUR)

    def _floor(self, pen: ImageDraw.ImageDraw) -> None:
        middle, reach = np.round(self._aim * (1, 1, 0) / _GRID) * _GRID, _GRID * _GRID_LINES
        for offset, (along, across) in product(
            _GRID * np.arange(-_GRID_LINES, _GRID_LINES + 1), (np.eye(3)[:2], np.eye(3)[1::-1])
        ):
            ends = self._project([middle + offset * across + sign * reach * along for sign in (-1, 1)])
            pen.line(ends[:, :2].ravel().tolist(), _LINES, _FINE)
        for block in sorted(self._blocks, key=lambda block: (block.is_obstacle, block.is_obstacle * self._near(block))):
            corners = self._project(block.centre + _CORNERS * block.size @ np.reshape(block.to_world, (3, 3)).T)
            colour = tuple(round(255 * share) for share in block.colour) or _BLOCK
            hides_the_floor = block.is_obstacle and self._near(block) > _IN_FRONT
            for points in (corners, corners[::2]) if block.is_obstacle else (corners[::2],):
                _polygon(points, None if hides_the_floor else colour, pen, _BLOCK_EDGE)

    def _near(self, block: Block) -> float:
        return float((block.centre - self._aim) @ _TOWARDS)

    def _parts(self) -> list[tuple[float, Callable[[ImageDraw.ImageDraw], None]]]:
        """Each with its nearness."""
        parts: list[tuple[float, Callable[[ImageDraw.ImageDraw], None]]] = []
        for link in LINKS.values():
            body = self._simulation.data.body(link.name)
            place, turn = body.xpos, body.xmat.reshape(3, 3)
            for shape in link.shapes:
                ends = self._project(place + np.array([shape.start, shape.end or shape.start]) @ turn.T)
                parts.append(
                    (
                        ends[:, 2].mean() + 0.3 * _SCALE * shape.radius,
                        partial(_capsule, ends, _SCALE * shape.radius, _rgb(shape.colour)),
                    )
                )
            if link.name in FOOT_LINKS:
                plate = [
                    (x, y, z - NAO_LEG.ankle_height)
                    for x, y in SOLE_OUTLINES[FOOT_LINKS.index(link.name)]
                    for z in (0, SOLE_THICKNESS)
                ]
                corners = self._project(place + np.array(plate) @ turn.T)
                parts.append((corners[:, 2].min(), partial(_polygon, corners, _rgb("shell"))))
        return parts


def _polygon(
    points: Array, colour: tuple[int, ...] | None, pen: ImageDraw.ImageDraw, edge: tuple[int, ...] = _EDGE
) -> None:
    corners = points[ConvexHull(points[:, :2], qhull_options="QJ").vertices, :2]
    pen.polygon(corners.ravel().tolist(), colour, edge, _FINE)


def _capsule(ends: Array, radius: float, colour: tuple[int, ...], pen: ImageDraw.ImageDraw) -> None:
    for size, fill in ((radius, _EDGE), (radius - _FINE, colour)):
        pen.line(ends[:, :2].ravel().tolist(), fill, round(2 * size))
        for x, y, _ in ends.tolist():
            pen.ellipse((x - size, y - size, x + size, y + size), fill)
