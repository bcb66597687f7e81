"""Drawing, without a display."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from nao_gait.analysis.plan import Plan
from nao_gait.errors import UserError
from nao_gait.estimation.body_in_odom import outline
from nao_gait.model.joints import INDEX
from nao_gait.planar import Pose
from nao_gait.signals import Array
from nao_gait.vectors import Vector2

try:
    from matplotlib.backend_bases import FigureCanvasBase
    from matplotlib.collections import PolyCollection
    from matplotlib.figure import Figure
    from matplotlib.patheffects import withStroke
except ImportError:
    raise UserError('figures need matplotlib: run "pip install matplotlib", or take the [plot] extra') from None

SIDE_COLOURS = ("tab:blue", "tab:orange")
_COLUMNS = 1500
_MOST_NUMBERS = 50  # of footprints
_HEEL = Vector2(-0.045, 0.0)  # m, in a sole's frame
_TEXT = {
    "fontsize": 8,
    "ha": "center",
    "va": "center",
    "zorder": 4,
    "path_effects": [withStroke(linewidth=2.5, foreground="white")],
}
_BESIDE = {"fontsize": "x-small", "loc": "center left", "bbox_to_anchor": (1.0, 0.5)}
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


def check_format(path: Path) -> None:
    """Raises UserError."""
    if path.suffix[1:].lower() not in FigureCanvasBase.get_supported_filetypes():
        raise UserError(f"cannot write {path}: its ending names no picture format, as .png, .svg and .pdf do")


def save(figure: Any, path: Path) -> None:
    try:
        figure.savefig(path, dpi=110)
    except (OSError, ValueError) as error:  # the second for an unknown format
        raise UserError(f"cannot write {path}: {getattr(error, 'strerror', error)}") from None


def legend_below(figure: Any, columns: int = 4) -> None:
    """One legend for all panels, where it covers no curve."""
    entries = {label: mark for panel in figure.axes for mark, label in zip(*panel.get_legend_handles_labels())}
    share = (0.12 + 0.2 * math.ceil(len(entries) / columns)) / figure.get_figheight()
    figure.get_layout_engine().set(rect=(0.0, share, 1.0, 1.0 - share))
    figure.legend(entries.values(), entries, loc="lower center", ncols=columns, fontsize="small", frameon=False)


def draw_series(panel: Any, time: Array, values: Array, label: str, **style: Any) -> None:
    """A long one is thinned to the lowest and highest of each stretch, so that no spike is lost."""
    if len(time) > 2 * _COLUMNS:
        starts = np.linspace(0, len(time), _COLUMNS, endpoint=False).astype(int)
        extremes = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
        time, values = time[starts].repeat(2), np.column_stack(extremes).ravel()
    panel.plot(time, values, label=label, **{"linewidth": 0.9, **style})


def draw_footprints(panel: Any, prints: Sequence[tuple[int, Pose]], start: Sequence[Pose] = (), first: int = 1) -> None:
    """Numbered from `first`. `start` has the left and the right sole before the walk."""
    if start:
        panel.add_collection(_soles(enumerate(start), facecolors="0.85", edgecolors="0.5"))
        panel.fill([], [], facecolor="0.85", edgecolor="0.5", label="start")
    colours = [SIDE_COLOURS[side] for side, _ in prints]
    panel.add_collection(_soles(prints, facecolors="none", edgecolors=colours, alpha=0.55))
    for colour, name in zip(SIDE_COLOURS, ("left", "right")):
        panel.fill([], [], fill=False, edgecolor=colour, label=f"{name} foot, with step number")
    panel.set(xlabel="x (m)", ylabel="y (m)")
    panel.set_aspect("equal", adjustable="datalim")
    _number(panel, prints, start, first)
    panel.autoscale_view()


def _soles(prints: Iterable[tuple[int, Pose]], **style: Any) -> Any:
    corners = [[(point.x, point.y) for point in outline(side, sole)] for side, sole in prints]
    return PolyCollection(corners, linewidths=0.7, **style)


def _number(panel: Any, prints: Sequence[tuple[int, Pose]], start: Sequence[Pose], first: int) -> None:
    """Each in its heel, where there is room. A long walk gets only round numbers, besides its first and its last."""
    if not prints:
        return
    metres_per_inch = (panel.dataLim.size / (panel.get_position().size * panel.figure.get_size_inches())).max()
    gap = metres_per_inch * (0.08 + 0.075 * len(str(first + len(prints))))
    every = 1 if len(prints) <= _MOST_NUMBERS else 10 ** math.ceil(math.log10(len(prints) / _MOST_NUMBERS))
    taken: list[Vector2] = []
    if start:
        taken.append(behind := (start[0].apply(_HEEL) + start[1].apply(_HEEL)) / 2.0)
        backwards = Vector2(-30.0, 0.0).rotated(start[0].yaw)  # in points
        arrow = {"arrowstyle": "->", "color": "0.3"}
        panel.annotate("start", (behind.x, behind.y), (backwards.x, backwards.y), textcoords="offset points",
                       arrowprops=arrow, **_TEXT)  # fmt: skip
        room = behind + Vector2(-0.8 * metres_per_inch, 0.0).rotated(start[0].yaw)
        panel.update_datalim([(room.x, room.y)])
    for index in (len(prints) - 1, 0, *range(-first % every, len(prints), every)):
        side, sole = prints[index]
        place = sole.apply(_HEEL + Vector2(0.012, 0.0))
        if all((place - other).length > gap for other in taken):
            taken.append(place)
            panel.text(place.x, place.y, str(first + index), color=SIDE_COLOURS[side], weight="bold", **_TEXT)


def draw_floor(panel: Any, plan: Plan) -> None:
    """Footprints, centre of mass and any planned ZMP, from above."""
    prints = plan.footprints
    panel.plot(*plan.centre_of_mass[:, :2].T, color="black", label="centre of mass")
    if plan.plans_zmp:
        panel.plot(*plan.zmp.T, ".", color="tab:red", markersize=3, label="ZMP of a point mass", zorder=1.5)
    draw_footprints(panel, prints[2:], [sole for _, sole in prints[:2]])
    panel.legend(**_BESIDE)


def plan_figure(plan: Plan, title: str) -> Any:
    figure, axes = new_figure(title, 4, height_ratios=(2, 1, 1, 1))
    floor, sway, heights, joints = axes
    draw_floor(floor, plan)
    centre = plan.centre_of_mass
    for axis, (name, colour) in enumerate((("x", "tab:green"), ("y", "tab:purple"))):  # blue and orange are the feet
        sway.plot(plan.time, centre[:, axis], color=colour, label=f"centre of mass {name}")
        if plan.plans_zmp:
            sway.plot(plan.time, plan.zmp[:, axis], ".", markersize=2, color=colour, label=f"ZMP {name}")
    for side, name in enumerate(("left sole", "right sole")):
        heights.plot(plan.time, 1e3 * plan.soles[:, side, 2], color=SIDE_COLOURS[side], label=name)
    heights.plot(plan.time, 1e3 * (centre[:, 2] - centre[0, 2]), color="black", label="centre of mass, from its stand")
    for name in _LEG_JOINTS:
        joints.plot(plan.time, plan.joints[:, INDEX["L" + name]], label="L" + name)
    for panel, label in ((sway, "position (m)"), (heights, "height (mm)"), (joints, "left leg (rad)")):
        panel.set(ylabel=label, xlim=(0.0, plan.time[-1]))
        panel.legend(**_BESIDE)
    joints.set_xlabel("time (s)")
    return figure
