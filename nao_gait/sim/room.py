"""A room's file: boxes, ramps and patches of floor, around a robot that starts at the origin and faces along x."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from pathlib import Path

import numpy as np
from yaml import MappingNode, Node, ScalarNode, SequenceNode

from nao_gait.errors import FileError
from nao_gait.numerics import Floats
from nao_gait.reading.tree import read_nodes
from nao_gait.resources import folder
from nao_gait.sim.block import Block

SHIPPED = ("classroom", "maze")
WORLD_HELP = f"flat, ramp, tiles, {', '.join(SHIPPED)}, or a room's FILE.yaml"
_MOST = 200  # of all kinds together
_PLACE, _SIZE = (-50.0, 50.0), (0.001, 50.0)  # m
_THICKNESS, _THINNEST = 0.05, 0.001  # m of a slab, most of which is below the floor, and of a patch above it
_AUDIBLE = 0.05  # m; a lower box is to the sonars as the floor is
_ROBOT_RADIUS, _ROBOT_HEIGHTS = 0.14, (0.004, 0.1, 0.2, 0.3, 0.4, 0.5, 0.58)  # m
_SPELLINGS = {"center": "centre", "color": "colour"}


def _error(node: Node, cause: str) -> FileError:
    return FileError(f"line {node.start_mark.line + 1}: {cause}")


def _entries(node: Node, known: Collection[str]) -> dict[str, Node]:
    if not isinstance(node, MappingNode):
        raise _error(node, f"expected {', '.join(known)}, each with a colon, a space and its value")
    entries = {}
    for key, value in node.value:
        if (name := _SPELLINGS.get(str(key.value), str(key.value))) not in known:
            raise _error(key, f"{name[:40]!r} is not known here; use {', '.join(known)}, with a colon and a space")
        entries[name] = value
    return entries


class _Item:
    def __init__(self, node: Node, *own: str) -> None:
        self._node, self._entries = node, _entries(node, ("centre", "size", *own, "yaw", "friction", "colour", "name"))

    def numbers(self, name: str, counts: tuple[int, ...], bounds: tuple[float, float], unit: str = "m") -> Floats:
        """None if it is left out, and zero is among the `counts`."""
        if (node := self._entries.get(name)) is None:
            if 0 in counts:
                return ()
            raise _error(self._node, f"{name} is missing")
        parts = node.value if isinstance(node, SequenceNode) else [node]
        try:
            values = tuple(float(part.value) for part in parts)
        except (TypeError, ValueError):
            values = ()
        if not values or len(values) not in counts:
            sizes = " or ".join(str(count) for count in counts if count)
            raise _error(
                node, f"{name} needs " + ("a number" if sizes == "1" else f"{sizes} numbers, as in [1.0, 0.5]")
            )
        for value in values:
            if not bounds[0] <= value <= bounds[1]:
                raise _error(node, f"{name} has {value:g}; use {bounds[0]:g} to {bounds[1]:g} {unit}".rstrip())
        return values

    def block(self, centre: Floats, size: Floats, pitch: float = 0.0) -> Block:
        block = Block(centre, size, pitch)
        block.yaw = sum(self.numbers("yaw", (0, 1), (-math.tau, math.tau), "rad"))
        block.friction = sum(self.numbers("friction", (0, 1), (0.05, 2.0), ""))
        block.colour = self.numbers("colour", (0, 3), (0.0, 1.0), "")
        return block


def _box(node: Node) -> Block:
    item = _Item(node)
    centre, size = item.numbers("centre", (2, 3), _PLACE), item.numbers("size", (3,), _SIZE)
    block = item.block((*centre, size[2] / 2.0)[:3], size)
    block.is_obstacle = block.centre[2] + size[2] / 2.0 >= _AUDIBLE
    return block


def _ramp(node: Node) -> Block:
    item = _Item(node, "rise")
    (x, y), (run, width) = item.numbers("centre", (2,), _PLACE), item.numbers("size", (2,), _SIZE)
    (rise,) = item.numbers("rise", (1,), (0.0, run))
    slope, half = math.atan2(rise, run), _THICKNESS / 2.0
    block = item.block((), (math.hypot(run, rise), width, _THICKNESS), -slope)
    ahead = half * math.sin(slope)  # of its upper face's middle
    centre = x + ahead * math.cos(block.yaw), y + ahead * math.sin(block.yaw), rise / 2.0 - half * math.cos(slope)
    return item.block(centre, block.size, -slope)


def _patch(node: Node) -> Block:
    item = _Item(node, "height")
    centre, size = item.numbers("centre", (2,), _PLACE), item.numbers("size", (2,), _SIZE)
    height = max(sum(item.numbers("height", (0, 1), (0.0, _THICKNESS))), _THINNEST)
    return item.block((*centre, height - _THICKNESS / 2.0), (*size, _THICKNESS))


_KINDS: dict[str, Callable[[Node], Block]] = {"boxes": _box, "ramps": _ramp, "patches": _patch}


def _covers_the_start(block: Block) -> bool:
    to_world, half = np.reshape(block.to_world, (3, 3)), np.divide(block.size, 2.0)
    points = np.array([(0.0, 0.0, height) for height in _ROBOT_HEIGHTS])
    nearest = ((points - block.centre) @ to_world).clip(-half, half) @ to_world.T + block.centre
    is_near = np.hypot(nearest[:, 0], nearest[:, 1]) < _ROBOT_RADIUS
    return bool((is_near & (nearest[:, 2] > 0.003) & (nearest[:, 2] < _ROBOT_HEIGHTS[-1])).any())


def _blocks(path: Path) -> list[Block]:
    blocks: list[Block] = []
    for kind, items in _entries(read_nodes(path), _KINDS).items():
        if isinstance(items, ScalarNode) and not items.value:
            continue
        if not isinstance(items, SequenceNode):
            raise _error(items, f'{kind} needs a list, in which each entry begins with "- "')
        for node in items.value:
            if len(blocks) == _MOST:
                raise _error(node, f"a room may have {_MOST} things at most")
            blocks.append(_KINDS[kind](node))
            if _covers_the_start(blocks[-1]):
                raise _error(node, f"this is where the robot starts; keep {_ROBOT_RADIUS} m from the origin")
    return blocks


def room(world: str) -> list[Block]:
    """Of that shipped room or that file. Raises FileError, which names it."""
    path = folder("config") / f"room_{world}.yaml" if world in SHIPPED else Path(world).expanduser()
    try:
        return _blocks(path)
    except FileError as error:
        raise FileError(f"{world}: {error}" + f"; a world is {WORLD_HELP}" * (not path.suffix)) from None
