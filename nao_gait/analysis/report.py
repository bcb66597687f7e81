"""One self-contained HTML page about a run."""

from __future__ import annotations

import numpy as np

from nao_gait.analysis import charts
from nao_gait.analysis.history import History
from nao_gait.analysis.page import head, section, table
from nao_gait.model.joints import JOINT_NAMES, LEGS, SIDES
from nao_gait.signals import Array

_LEG_JOINTS = JOINT_NAMES[LEGS]
_SIDES = ("left", "right")
_MAX_CHANGES = 500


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
        head(name),
        "<p><strong>The file is cut off or damaged. This is the part before that.</strong></p>" * is_cut,
        table(("", ""), _summary(history, delays)),
        ("<h2>Warnings</h2>" + table(("time (s)", "warning"), warnings)) * bool(warnings),
        "<h2>State changes</h2>" + f"<p>The first {left_out} are left out.</p>" * bool(left_out),
        table(("time (s)", "mode", "reason"), changes[left_out:]),
        section(
            "Footprints",
            charts.floor(history, window),
            "By odometry. Each close-up on this page shows {:.1f} s to {:.1f} s.".format(*window),
        ),
        section("Requested and achieved speed", charts.velocity(history, window), _speed_note(history)),
        section(
            "Torso tilt",
            charts.tilt(history, window),
            "Positive pitch leans forward, and positive roll to the right."
            + " The axes fit the time before the fall, which itself runs off them." * bool(history.falls),
        ),
        section("Foot loads", charts.series(history, window, [("N", dict(zip(_SIDES, columns["loads"].T)))])),
        section("Commanded and measured joints", charts.series(history, window, joints)),
        section("Step timing and joint delay", charts.timing(history, delays)),
        section("Temperature and battery", charts.heat_and_charge(history)),
        section(
            "Loop latency",
            charts.series(history, window, [("ms", {"from frame to command": 1e3 * columns["latency"][:, 0]})]),
        ),
        f"<h2>Parameters</h2><details><summary>{len(history.parameters)} values, as last in force</summary>",
        table(("name", "value"), sorted(history.parameters.items())) + "</details></html>\n",
    ]
    return "\n".join(parts)
