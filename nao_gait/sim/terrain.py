"""What lies on the floor, as blocks. The robot starts on the bare floor, and faces them."""

from __future__ import annotations

import math

import numpy as np

from nao_gait.parameters.robot import Sim
from nao_gait.sim.block import Block as Block
from nao_gait.sim.room import room

_START = 0.4  # m ahead of the robot
_WIDTH = 2.2
_SLOPE_LENGTH, _PLATEAU = 1.2, 0.6
_TILE, _TILE_ROWS = 0.2, 12
_THICKNESS = 0.05


def terrain(p: Sim) -> list[Block]:
    """Raises UserError for a room whose file is unusable."""
    if p.world == "ramp":
        return ramp(p.slope, p.slope)
    return _tiles(p.tile_height, p.seed) if p.world == "tiles" else [] if p.world == "flat" else room(p.world)


def _slab(x: float, y: float, top: float, length: float, width: float, pitch: float = 0.0) -> Block:
    """The block whose upper face has its middle at this point."""
    half = _THICKNESS / 2
    return Block((x - half * math.sin(pitch), y, top - half * math.cos(pitch)), (length, width, _THICKNESS), pitch)


def ramp(up: float, down: float) -> list[Block]:
    """Up, across and down again, with these slopes in rad. The way down has a fixed length."""
    rise = _SLOPE_LENGTH * math.sin(down)
    length = _SLOPE_LENGTH if up == down else rise / math.sin(up)
    run_up, run_down = length * math.cos(up), _SLOPE_LENGTH * math.cos(down)
    return [
        _slab(_START + run_up / 2, 0.0, rise / 2, length, _WIDTH, -up),
        _slab(_START + run_up + _PLATEAU / 2, 0.0, rise, _PLATEAU, _WIDTH),
        _slab(_START + run_up + _PLATEAU + run_down / 2, 0.0, rise / 2, _SLOPE_LENGTH, _WIDTH, down),
    ]


def _tiles(height: float, seed: int) -> list[Block]:
    columns = round(_WIDTH / _TILE)
    tops = np.random.default_rng([seed, 2]).uniform(0.0, height, (_TILE_ROWS, columns))
    return [
        _slab(_START + (row + 0.5) * _TILE, (column + 0.5) * _TILE - _WIDTH / 2, float(top), _TILE, _TILE)
        for (row, column), top in np.ndenumerate(tops)
    ]
