"""One self-contained HTML page about a run."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable
from html import escape
from typing import Any

import numpy as np

from nao_gait.analysis.figures import SIDE_COLOURS, draw_footprints, draw_series, new_figure
from nao_gait.analysis.history import History
from nao_gait.model.joints import JOINT_NAMES, LEGS, SIDES
from nao_gait.signals import Array

_LEG_JOINTS = JOINT_NAMES[LEGS]
_SIDES = ("left", "right")
_CLOSE_UP = 4.0  # s
_MAX_CHANGES = 500
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = (
    "body{font:15px/1.45 system-ui,sans-serif;max-width:64em;margin:2em auto;padding:0 1em;color:#222;background:#fff}"
    "img{width:100%}table{border-collapse:collapse}h1,td{overflow-wrap:anywhere}"
    "td,th{text-align:left;padding:.2em 1.5em .2em 0;border-bottom:1px solid #ddd}"
)


def _table(heads: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    return "<table>" + line("th", heads) + "".join(line("td", row) for row in rows) + "</table>"


def _section(title: str, figure: Any, note: str = "") -> str:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=120)
    source = base64.b64encode(picture.getvalue()).decode()
    return f'<h2>{title}</h2><p>{note}</p><img alt="{title}" src="data:image/png;base64,{source}">'


def _close_up(history: History) -> tuple[float, float]:
    """Up to the first fall, or else in the midst of the walking."""
    falls = [time for time, mode, _ in history.changes if mode == "falling"]
    middle = history.landings[len(history.landings) // 2][0] if history.landings else 0.0
    end = min(falls[0] + 0.3 if falls else middle + _CLOSE_UP / 2.0, history.time[-1])
    return max(end - _CLOSE_UP, 0.0), end


def _floor(history: History, window: tuple[float, float]) -> Any:
    figure, axes = new_figure("", 1, 2, height=4.5)
    for panel, (start, end), title in zip(axes, ((0.0, np.inf), window), ("whole run", "close-up")):
        rows = history.balance[(history.balance[:, 0] >= start) & (history.balance[:, 0] <= end)]
        draw_footprints(panel, [(side, sole) for time, side, sole in history.landings if start <= time <= end])
        panel.plot(*rows[:, 3:].T, ".", color="tab:red", markersize=2, label="centre of pressure")
        panel.plot(*rows[:, 1:3].T, color="black", linewidth=1, label="centre of mass")
        panel.set_title(title)
    axes[1].legend(fontsize="small", loc="upper right")
    return figure


def _series(history: History, window: tuple[float, float], rows: list[tuple[str, dict[str, Array]]]) -> Any:
    figure, axes = new_figure("", len(rows), 2, height=2.2)
    near = (history.time >= window[0]) & (history.time <= window[1])
    for index, (unit, curves) in enumerate(rows):
        whole, close = axes[2 * index : 2 * index + 2]
        for label, values in curves.items():
            draw_series(whole, history.time, values, label)
            draw_series(close, history.time[near], values[near], label)
        whole.set_ylabel(unit)
        close.legend(fontsize="small", loc="upper right")
    for panel in axes[-2:]:
        panel.set_xlabel("time (s)")
    return figure


def _timing(history: History, delays: Array) -> Any:
    figure, (steps, lags) = new_figure("", 1, 2, height=3.0)
    for side in SIDES:
        steps.plot(
            *history.step_times(side).T, ".", color=SIDE_COLOURS[side], markersize=3, label=f"onto the {_SIDES[side]}"
        )
    steps.set(xlabel="time (s)", ylabel="step time (s)")
    steps.legend(fontsize="small", loc="upper right")
    lags.barh(_LEG_JOINTS, np.nan_to_num(1e3 * delays))
    lags.set(xlabel="delay (ms)", ylim=(len(delays) - 0.5, -0.5))
    return figure


def _summary(history: History, delays: Array) -> list[tuple[str, str]]:
    steps, latency = (
        np.concatenate([history.step_times(side)[:, 1] for side in SIDES]),
        1e3 * history.columns["latency"],
    )
    known = delays[np.isfinite(delays)]
    return [
        ("length", f"{history.time[-1]:.1f} s, {len(history.time)} frames"),
        (
            "falls",
            str(sum(mode == "falling" for _, mode, _ in history.changes))
            if history.changes
            else "status is not recorded",
        ),
        ("steps", f"{len(steps)}, of {np.median(steps):.3f} s at the median" if len(steps) else "none"),
        ("highest foot load", f"{history.columns['loads'].max():.0f} N"),
        ("joint delay", f"{1e3 * np.median(known):.0f} ms at the median" if len(known) else "the legs did not move"),
        (
            "loop latency",
            "{:.2f} ms at the median, {:.2f} ms at the 99th percentile".format(*np.percentile(latency, (50, 99))),
        ),
    ]


def report(history: History, name: str, is_cut: bool) -> str:
    """The name and all that the recording says are escaped, and the page may load and run nothing."""
    window, delays, columns = _close_up(history), history.joint_delays(), history.columns
    joints = [
        (f"{joint} (rad)", {kind: columns[kind][:, _LEG_JOINTS.index(joint)] for kind in ("commanded", "measured")})
        for joint in ("LHipRoll", "LHipPitch", "LKneePitch", "LAnklePitch", "RKneePitch")
    ]
    tilt = [("degrees", dict(zip(("roll", "pitch"), np.degrees(columns["tilt"]).T)))]
    changes = [(f"{time:.2f}", mode, reason) for time, mode, reason in history.changes]
    warnings = [(f"{time:.2f}", warning) for time, warning in history.warnings[:_MAX_CHANGES]]
    left_out = max(len(changes) - _MAX_CHANGES, 0)
    parts = [
        '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{escape(name)}</title><style>{_STYLE}</style><h1>{escape(name)}</h1>",
        "<p><strong>The file is cut off or damaged. This is the part before that.</strong></p>" * is_cut,
        _table(("", ""), _summary(history, delays)),
        ("<h2>Warnings</h2>" + _table(("time (s)", "warning"), warnings)) * bool(warnings),
        "<h2>State changes</h2>" + f"<p>The first {left_out} are left out.</p>" * bool(left_out),
        _table(("time (s)", "mode", "reason"), changes[left_out:]),
        _section(
            "Footprints",
            _floor(history, window),
            "By odometry. Each close-up on this page shows {:.1f} s to {:.1f} s.".format(*window),
        ),
        _section("Torso tilt", _series(history, window, tilt)),
        _section("Foot loads", _series(history, window, [("N", dict(zip(_SIDES, columns["loads"].T)))])),
        _section("Commanded and measured joints", _series(history, window, joints)),
        _section("Step timing and joint delay", _timing(history, delays)),
        _section(
            "Loop latency",
            _series(history, window, [("ms", {"from frame to command": 1e3 * columns["latency"][:, 0]})]),
        ),
        f"<h2>Parameters</h2><details><summary>{len(history.parameters)} values, as last in force</summary>",
        _table(("name", "value"), sorted(history.parameters.items())) + "</details></html>\n",
    ]
    return "\n".join(parts)
