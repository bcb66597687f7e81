"""One self-contained HTML page about a run."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable
from html import escape
from typing import Any

import numpy as np

from nao_gait.analysis import charts
from nao_gait.analysis.history import History
from nao_gait.model.joints import JOINT_NAMES, LEGS, SIDES
from nao_gait.signals import Array

_LEG_JOINTS = JOINT_NAMES[LEGS]
_SIDES = ("left", "right")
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


def _summary(history: History, delays: Array) -> list[tuple[str, str]]:
    steps, latency = (
        np.concatenate([history.step_times(side)[:, 1] for side in SIDES]),
        1e3 * history.columns["latency"],
    )
    falls = str(len(history.falls)) + "".join(f", first at {time:.2f} s" for time in history.falls[:1])
    known = delays[np.isfinite(delays)]
    return [
        ("length", f"{history.time[-1]:.1f} s, {len(history.time)} frames"),
        ("falls", falls if history.changes else "status is not recorded"),
        ("steps", f"{len(steps)}, of {np.median(steps):.3f} s at the median" if len(steps) else "none"),
        ("highest foot load", f"{history.columns['loads'].max():.0f} N"),
        ("joint delay", f"{1e3 * np.median(known):.0f} ms at the median" if len(known) else "the legs did not move"),
        (
            "loop latency",
            "{:.2f} ms at the median, {:.2f} ms at the 99th percentile".format(*np.percentile(latency, (50, 99))),
        ),
    ]


def _speed_note(history: History) -> str:
    return " ".join(filter(None, (
        "The request is the one in force, and is zero while the robot walks to a goal. What is applied to the steps is"
        " that, after the limits." if len(history.requests) else "The request is missing, as status is not recorded.",
        "Odometry is the robot's own estimate, which cannot see its feet slip.",
        "" if len(history.truth) else "The true speed is missing, as true_pose is not recorded.",
        "Measured speeds are means over the last two steps, so they lag by one.",
    )))  # fmt: skip


def report(history: History, name: str, is_cut: bool) -> str:
    """The name and all that the recording says are escaped, and the page may load and run nothing."""
    window, delays, columns = charts.close_up(history), history.joint_delays(), history.columns
    joints = [
        (f"{joint} (rad)", {kind: columns[kind][:, _LEG_JOINTS.index(joint)] for kind in ("commanded", "measured")})
        for joint in ("LHipRoll", "LHipPitch", "LKneePitch", "LAnklePitch", "RKneePitch")
    ]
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
            charts.floor(history, window),
            "By odometry. Each close-up on this page shows {:.1f} s to {:.1f} s.".format(*window),
        ),
        _section("Requested and achieved speed", charts.velocity(history, window), _speed_note(history)),
        _section(
            "Torso tilt",
            charts.tilt(history, window),
            "Positive pitch leans forward, and positive roll to the right."
            + " The axes fit the time before the fall, which itself runs off them." * bool(history.falls),
        ),
        _section("Foot loads", charts.series(history, window, [("N", dict(zip(_SIDES, columns["loads"].T)))])),
        _section("Commanded and measured joints", charts.series(history, window, joints)),
        _section("Step timing and joint delay", charts.timing(history, delays)),
        _section(
            "Loop latency",
            charts.series(history, window, [("ms", {"from frame to command": 1e3 * columns["latency"][:, 0]})]),
        ),
        f"<h2>Parameters</h2><details><summary>{len(history.parameters)} values, as last in force</summary>",
        _table(("name", "value"), sorted(history.parameters.items())) + "</details></html>\n",
    ]
    return "\n".join(parts)
