"""The figures of a report. Most show the whole run beside a close-up."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nao_gait.analysis.figures import SIDE_COLOURS, draw_footprints, draw_series, legend_below, new_figure
from nao_gait.analysis.history import History
from nao_gait.model.joints import JOINT_NAMES, LEGS, SIDES
from nao_gait.signals import Array

Window = tuple[float, float]  # s

_CLOSE_UP = 4.0  # s
_MOST_PRESSURE_STEPS = 40  # with more, the dots hide the footprints
_LYING = 60.0  # degrees; further on, roll jumps from one end of its axis to the other
_FALL = "fall detected"
_SUPPLIES = ("temperature", "hottest joint (°C)", 1.0), ("battery", "charge (%)", 100.0)
# The measured ones lie below, as in a long run their ripple would hide the others.
_VELOCITIES: dict[str, tuple[str, dict[str, Any]]] = {
    "requested": ("requested", {"color": "0.7", "linewidth": 2.5}),
    "applied": ("applied to the steps", {"color": "tab:blue"}),
    "odometry": ("by odometry", {"color": "tab:orange", "zorder": 1.8}),
    "true": ("true, from the simulator", {"color": "black", "linewidth": 0.7, "zorder": 1.9}),
}


def close_up(history: History) -> Window:
    """Up to the first fall, or else in the midst of the walking."""
    falls = history.falls
    middle = history.landings[len(history.landings) // 2][0] if history.landings else 0.0
    end = min(falls[0] + 0.3 if falls else max(middle + _CLOSE_UP / 2.0, _CLOSE_UP), history.time[-1])
    return max(end - _CLOSE_UP, 0.0), end


def floor(history: History, window: Window) -> Any:
    figure, axes = new_figure("", 1, 2, height=4.5)
    for panel, (start, end), title in zip(axes, ((0.0, np.inf), window), ("whole run", "close-up")):
        rows = history.balance[(history.balance[:, 0] >= start) & (history.balance[:, 0] <= end)]
        prints = [(side, sole) for time, side, sole in history.steps if start <= time <= end]
        earlier = sum(time < start for time, _, _ in history.steps)
        panel.plot(*rows[:, 1:3].T, color="black", linewidth=0.8, label="centre of mass")
        if len(prints) <= _MOST_PRESSURE_STEPS:
            panel.plot(*rows[:, 3:].T, ".", color="tab:green", markersize=2, label="centre of pressure")
        for fall in (fall for fall in history.falls if start <= fall <= end):
            place = (np.interp(fall, history.balance[:, 0], history.balance[:, axis]) for axis in (1, 2))
            panel.plot(*place, "X", color="tab:red", markersize=9, zorder=5, label=_FALL)
        draw_footprints(panel, prints, () if earlier else history.start, earlier + 1)
        panel.set_title(title)
    legend_below(figure, 3)
    return figure


def series(
    history: History,
    window: Window,
    rows: Sequence[tuple[str, Mapping[str, Array]]],
    styles: Mapping[str, Mapping[str, Any]] | None = None,
    least_span: float | None = None,
) -> Any:
    """Each row has its axis's label and its curves. With `least_span`, the axes fit the walk, and a fall runs off."""
    figure, axes = new_figure("", len(rows), 2, height=1.9 + 0.4 / len(rows), sharex="col")
    time, upright = history.time, history.upright
    whole, near = np.ones(len(time), bool), (time >= window[0]) & (time <= window[1])
    for (unit, curves), pair in zip(rows, axes.reshape(-1, 2)):
        for panel, shown in zip(pair, (whole, near)):
            for label, values in curves.items():
                draw_series(panel, time[shown], values[shown], label, **(styles or {}).get(label, {}))
            if least_span:
                _fit(panel, np.concatenate([values[shown & upright] for values in curves.values()]), least_span)
            _mark_falls(panel, [fall for fall in history.falls if panel is pair[0] or fall <= window[1]])
        pair[0].axvspan(*window, color="gold", alpha=0.15, linewidth=0, label="time of the close-up")
        pair[0].set_ylabel(unit)
    for top, bottom, title in zip(axes[:2], axes[-2:], ("whole run", "close-up")):
        top.set_title(title)
        bottom.set_xlabel("time (s)")
        bottom.locator_params(axis="x", nbins=6)
    axes[0].set_xlim(0.0, max(time[-1], 0.1))
    legend_below(figure, 6)
    return figure


def _fit(panel: Any, values: Array, least_span: float) -> None:
    if len(values := values[np.isfinite(values)]):
        middle, half = (values.max() + values.min()) / 2.0, 0.58 * max(np.ptp(values), least_span)
        panel.set_ylim(middle - half, middle + half)


def _mark_falls(panel: Any, falls: Sequence[float]) -> None:
    for fall in falls:
        panel.axvline(fall, color="tab:red", linestyle="--", linewidth=1.0, label=_FALL)


def velocity(history: History, window: Window) -> Any:
    found = history.velocities()
    rows = [
        (unit, {_VELOCITIES[kind][0]: values[:, axis] for kind, values in found.items()})
        for axis, unit in enumerate(("forward (m/s)", "left (m/s)", "turn (rad/s)"))
    ]
    return series(history, window, rows, dict(_VELOCITIES.values()), least_span=0.1)


def tilt(history: History, window: Window) -> Any:
    degrees = np.degrees(history.columns["tilt"])
    degrees[~history.upright & (np.abs(degrees).max(axis=1) > _LYING)] = np.nan
    return series(history, window, [("degrees", dict(zip(("roll", "pitch"), degrees.T)))], least_span=2.0)


def timing(history: History, delays: Array) -> Any:
    figure, (steps, lags) = new_figure("", 1, 2, height=3.0)
    for side, name in zip(SIDES, ("left", "right")):
        label = f"step onto the {name} foot"
        steps.plot(*history.step_times(side).T, ".", color=SIDE_COLOURS[side], markersize=3, label=label)
    _mark_falls(steps, history.falls)
    steps.set(xlabel="time (s)", ylabel="step time (s)", ylim=(0.0, 1.1 * steps.get_ylim()[1]))
    lags.barh(JOINT_NAMES[LEGS], np.nan_to_num(1e3 * delays), color="0.5")
    for row in np.flatnonzero(np.isnan(delays)):
        lags.text(0.0, row, " moved too little to tell", va="center", fontsize="small", color="0.4")
    lags.set(xlabel="delay (ms)", xlim=(0.0, None), ylim=(len(delays) - 0.5, -0.5))
    legend_below(figure)
    return figure


def heat_and_charge(history: History) -> Any:
    """With the levels from which each slows the robot, if the recording has its parameters."""
    figure, axes = new_figure("", 1, 2, height=3.0)
    for panel, (column, unit, scale) in zip(axes, _SUPPLIES):
        values = scale * history.columns[column][:, 0]
        draw_series(panel, history.time, values, "as the robot reported it", color="tab:blue")
        if isinstance(level := history.parameters.get(f"supervisor.slow_{column}"), float):
            panel.axhline(scale * level, color="tab:orange", linestyle=":", label="the robot slows down")
        if np.isnan(values).all():
            panel.text(0.5, 0.75, "not reported", transform=panel.transAxes, ha="center", color="0.4")
        panel.set(xlabel="time (s)", ylabel=unit, xlim=(0.0, max(history.time[-1], 0.1)))
    legend_below(figure)
    return figure
