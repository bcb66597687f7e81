"""The picture of a comparison."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

import numpy as np

from nao_gait.analysis.figures import legend_below, new_figure
from nao_gait.benchmarks.figure import Figure
from nao_gait.benchmarks.intervals import CONFIDENCE, summary
from nao_gait.signals import Array

_COLUMNS = 3
_SCATTER = 0.12  # of the distance between two variants, so that equal runs do not hide each other


def comparison(variants: Sequence[str], values: Mapping[Figure, Array]) -> Any:
    """A panel for each figure, whose values have a row for each variant and a column for each seed."""
    columns = min(len(values), _COLUMNS)
    picture, panels = new_figure("", math.ceil(len(values) / columns), columns, height=3.4)
    for panel, (figure, runs) in zip(panels, values.items()):
        _draw(panel, figure, runs)
        panel.set_xticks(
            range(len(variants)),
            [fill(name.replace(",", ", "), max(90 // columns // len(variants), 8)) for name in variants],
            parse_math=False,
        )
        panel.set(xlim=(-0.5, len(variants) - 0.5), title=figure.name, ylabel=fill(figure.title.replace("`", ""), 36))
    for panel in panels[len(values) :]:
        panel.remove()
    legend_below(picture)
    return picture


def _draw(panel: Any, figure: Figure, runs: Array) -> None:
    places = np.arange(len(runs))[:, None] + np.linspace(-_SCATTER, _SCATTER, runs.shape[1] + 2)[1:-1]
    lines = panel.plot(places, np.where(np.isinf(runs), np.nan, runs), ".-", color="0.65", linewidth=0.5)
    lines[0].set_label("the runs of one seed")
    for place, mean in enumerate(summary(figure, row) for row in runs):
        label = f"mean, with its {CONFIDENCE:.0%} interval".replace("%", " %")
        reach = np.abs([[mean.value - mean.low], [mean.high - mean.value]])
        panel.errorbar(place, mean.value, reach, fmt="o", color="tab:blue", capsize=5, zorder=3, label=label)
        if mean.falls:
            note = f"{mean.falls} fell"
            panel.text(place, 0.97, note, color="tab:red", ha="center", va="top", transform=panel.get_xaxis_transform())
    if (np.isfinite(runs) & (runs >= figure.ceiling)).any():
        panel.axhline(figure.ceiling, color="tab:red", linestyle="--", label="end of the search: at least this")
