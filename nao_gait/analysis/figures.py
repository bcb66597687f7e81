"""Drawing, without a display."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from nao_gait.analysis.plan import Plan
from nao_gait.errors import UserError
from nao_gait.estimation.body_in_odom import outline
from nao_gait.model.joints import INDEX
from nao_gait.planar import Pose
from nao_gait.signals import Array

try:
    from matplotlib.collections import PolyCollection
    from matplotlib.figure import Figure
except ImportError:
    raise UserError('figures need matplotlib: run "pip install matplotlib", or take the [plot] extra') from None

SIDE_COLOURS = ("tab:blue", "tab:orange")
_COLUMNS = 1500
_LEG_JOINTS = ("HipYawPitch", "HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll")


def new_figure(title: str, rows: int, columns: int = 1, height: float = 2.7, **options: Any) -> tuple[Any, Any]:
    """The figure, and its axes as a flat array."""
    figure = Figure(figsize=(max(4.6 * columns, 9.0), height * rows + 0.6), layout="constrained")
    if title:
        figure.suptitle(title, parse_math=False)
    axes = figure.subplots(rows, columns, squeeze=False, **options).ravel()
    for panel in axes:
        panel.grid(alpha=0.3)
    return figure, axes


def save(figure: Any, path: Path) -> None:
    try:
        figure.savefig(path, dpi=110)
    except (OSError, ValueError) as error:  # the second for an unknown format
        raise UserError(f"cannot write {path}: {getattr(error, 'strerror', error)}") from None


def draw_series(panel: Any, time: Array, values: Array, label: str) -> None:
    """A long one is thinned to the lowest and highest of each stretch, so that no spike is lost."""
    if len(time) > 2 * _COLUMNS:
        starts = np.linspace(0, len(time), _COLUMNS, endpoint=False).astype(int)
        extremes = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
        time, values = time[starts].repeat(2), np.column_stack(extremes).ravel()
    panel.plot(time, values, linewidth=0.9, label=label)


def draw_footprints(panel: Any, prints: Sequence[tuple[int, Pose]]) -> None:
    corners = [[(point.x, point.y) for point in outline(side, sole)] for side, sole in prints]
    colours = [SIDE_COLOURS[side] for side, _ in prints]
    panel.add_collection(PolyCollection(corners, facecolors="none", edgecolors=colours, linewidths=0.7))
    panel.set(xlabel="x (m)", ylabel="y (m)")
    panel.set_aspect("equal", adjustable="datalim")


def draw_floor(panel: Any, plan: Plan) -> None:
    """Footprints, centre of mass and ZMP, from above."""
    draw_footprints(panel, plan.footprints)
    panel.plot(*plan.centre_of_mass[:, :2].T, color="black", label="centre of mass")
    panel.plot(*plan.zmp.T, ".", color="tab:red", markersize=3, label="ZMP of a point mass")
    panel.legend(fontsize="small")


def plan_figure(plan: Plan, title: str) -> Any:
    figure, axes = new_figure(title, 4, height_ratios=(2, 1, 1, 1))
    floor, sway, heights, joints = axes
    draw_floor(floor, plan)
    centre = plan.centre_of_mass
    for axis, name in enumerate("xy"):
        (line,) = sway.plot(plan.time, centre[:, axis], label=f"centre of mass {name}")
        sway.plot(plan.time, plan.zmp[:, axis], ".", markersize=2, color=line.get_color(), label=f"ZMP {name}")
    for side, name in enumerate(("left sole", "right sole")):
        heights.plot(plan.time, 1e3 * plan.soles[:, side, 2], color=SIDE_COLOURS[side], label=name)
    heights.plot(plan.time, 1e3 * (centre[:, 2] - centre[0, 2]), color="black", label="centre of mass, from its stand")
    for name in _LEG_JOINTS:
        joints.plot(plan.time, plan.joints[:, INDEX["L" + name]], label="L" + name)
    for panel, label in ((sway, "m"), (heights, "height (mm)"), (joints, "rad")):
        panel.set(ylabel=label, xlim=(0.0, plan.time[-1]))
        panel.legend(fontsize="x-small", loc="center left", bbox_to_anchor=(1.0, 0.5))
    joints.set_xlabel("time (s)")
    return figure
