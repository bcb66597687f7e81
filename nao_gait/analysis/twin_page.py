"""One self-contained HTML page about a twin."""

from __future__ import annotations

from html import escape
from typing import Any

import numpy as np

from nao_gait.analysis.figures import SIDE_COLOURS, legend_below, new_figure
from nao_gait.analysis.page import head, section, table
from nao_gait.identification import summary
from nao_gait.identification.identify import Check, Identification
from nao_gait.sim.twin import BY_JOINT, LEG_JOINTS, Twin

_SHOWN = 3  # windows
_STYLES: dict[str, dict[str, Any]] = {
    "commanded": {"color": "0.75", "linewidth": 0.9},
    "measured": {"color": "black", "linewidth": 2.2},
    "twin": {"color": "tab:red", "linewidth": 1.1},
    "default robot": {"color": "tab:blue", "linewidth": 0.9, "linestyle": ":"},
}
_LABELS = {"servo_gain": "servo gain (N·m/rad)", "gear_efficiency": "gear efficiency", "play": "play, either way (rad)"}


def twin_page(result: Identification, name: str) -> str:
    """The name and all that the recording says are escaped."""
    twin, check = result.twin, result.check
    parts = [
        head(f"A twin from {name}"),
        *(f"<p>{escape(line)}</p>" for line in summary.sentences(result)),
        "<h2>Values</h2><p>Each has its standard deviation. A scale is what the sensor reads, over the truth.</p>",
        table(("", ""), summary.main_rows(twin)),
    ]
    if "dead_time" in twin.values:
        rows = [(joint, *(summary.shown(twin, f"{kind}.{joint}") for kind in BY_JOINT)) for joint in LEG_JOINTS]
        parts += [
            section(
                "Left against right",
                _mirrored(twin),
                "A roll joint's gain is given as if it had a pitch joint's gears.",
            ),
            table(("joint", "servo gain", "gear efficiency", "play, either way"), rows),
        ]
    if check:
        note = (
            "The fit did not see these stretches. In each, the simulated robots start as the real one stood, and get"
            " the same commands. Of all such stretches, these are the twin's best, its middle one and its worst."
        )
        parts += [
            section("Measured and simulated tilt", _windows(check, "tilt", ("roll", "pitch")), note),
            section("Measured and simulated joints", _windows(check, "joints", LEG_JOINTS)),
        ]
    return "\n".join(parts) + "</html>\n"


def _mirrored(twin: Twin) -> Any:
    figure, axes = new_figure("", 1, len(BY_JOINT), height=2.8, sharey=True)
    names = [joint[1:] for joint in LEG_JOINTS if joint.startswith("L")]
    for panel, kind in zip(axes, BY_JOINT):
        for side, (letter, label) in enumerate((("L", "left"), ("R", "right"))):
            values, doubts = np.array([twin.values.get(f"{kind}.{letter}{name}", (np.nan,) * 2) for name in names]).T
            rows = np.arange(len(names)) + 0.38 * (side - 0.5)
            panel.barh(rows, values, 0.38, xerr=doubts, color=SIDE_COLOURS[side], label=label)
        panel.set(xlabel=_LABELS[kind], xlim=(0.0, None), ylim=(len(names) - 0.5, -0.5))
        panel.set_yticks(range(len(names)), names)
    legend_below(figure)
    return figure


def _windows(check: Check, part: str, names: tuple[str, ...]) -> Any:
    order = np.square(check.twin.joints - check.measured.joints).sum(axis=(1, 2)).argsort()
    shown = order[np.unique(np.linspace(0, len(order) - 1, _SHOWN).round().astype(int))]
    curves = {"commanded": check.commands} if part == "joints" else {}
    curves |= dict(zip(list(_STYLES)[1:], (getattr(p, part) for p in (check.measured, check.twin, check.default))))
    figure, axes = new_figure("", len(names), len(shown), height=1.6 + 0.8 / len(names), sharex="col")
    for row, (name, panels) in enumerate(zip(names, axes.reshape(len(names), -1))):
        for window, panel in zip(shown, panels):
            for label, values in curves.items():
                panel.plot(check.times[window], np.degrees(values[window, :, row]), label=label, **_STYLES[label])
        panels[0].set_ylabel(f"{name} (°)")
    for panel in axes[-len(shown) :]:
        panel.set_xlabel("time (s)")
    legend_below(figure)
    return figure
