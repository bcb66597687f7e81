"""The tables that are measured against the clock, and so depend on the computer."""

from __future__ import annotations

import os
import platform

import numpy as np

from nao_gait.benchmarks import parts, timed_figures
from nao_gait.benchmarks.timed_tasks import BUSY_WALK, GET_UP, ON_THE_ATOM, WALK
from nao_gait.errors import UserError
from nao_gait.manual.registry import bench, command, table
from nao_gait.manual.table import Entry, Table, mean, unless_equal, value
from nao_gait.ros.base.graph import DIRECT, why_no_ros

_COMPUTER = f"on {os.cpu_count()} cores of an {platform.machine()} computer with Python {platform.python_version()}"


def _require_ros() -> None:
    if reason := why_no_ros():
        raise UserError(f"the tables that are measured in real time need ROS 2, but {reason}: use ./run")


@table
def compute() -> Table:
    _require_ros()
    cells = parts.compute(bench(3))
    kinds = {
        "empty ring": ("relay_chain", ""),
        "the six nodes in one process": ("graph", "graph_to_relay"),
        "`Walker.step`": ("walker_step", "walker_to_relay"),
    }

    def entries(time: str, ratio: str, pace: str) -> list[Entry | str]:
        return [value(cells[f"{time}{pace}_ms"], 2), ratio and value(cells[f"{ratio}{pace}_ratio"], 2)]

    return Table(
        f"{command('compute', 3)} times one cycle from sensor frame to command, on recorded frames, here {_COMPUTER}."
        " The yardstick is a ring of six nodes that pass a `JointState` on unread. The three take turns in one process"
        " with the `EventsExecutor`. Each run gives medians, and the table has the middle one of three runs.",
        ("", "At 83 Hz, ms", "Ratio to the ring", "Without pauses, ms", "Ratio to the ring"),
        [[title, *entries(*names, ""), *entries(*names, "_in_a_loop")] for title, names in kinds.items()],
    )


@table
def stage_times() -> Table:
    cells = list(parts.compute(bench(3)).values())[: len(timed_figures.stages())]
    return Table(
        "The same command times each stage without pauses, in ms. The gate has the checks of each sensor by itself.",
        [f"`{cell.figure.name.removesuffix('_in_a_loop_ms')}`" for cell in cells],
        [[value(cell, 2) for cell in cells]],
    )


@table
def environment() -> Table:
    return Table(
        f"This is the middle one of three episodes in one process, each with its reset, {_COMPUTER}.",
        ("Steps per second",),
        [[value(bench().cell(timed_figures.environment(), 3, np.median), 2)]],
    )


@table
def deadlines() -> Table:
    _require_ros()
    rows, atom = list[list[Entry | str]](), "the Atom's stand-in"
    for title, layout, slowdown, task in (
        ("a walk", DIRECT, 1.0, WALK),
        ("a walk", "separate", 1.0, WALK),
        ("a walk", DIRECT, ON_THE_ATOM, WALK),
        ("a busy walk", DIRECT, ON_THE_ATOM, BUSY_WALK),
        ("a get-up from the back", DIRECT, ON_THE_ATOM, GET_UP),
    ):
        figures = timed_figures.punctuality(layout, 20.0, slowdown, task)
        late, answer, factor = (
            bench().cell(figures[n], 3, np.median) for n in ("late_percent", "median_ms", "slowdown")
        )
        extremes = unless_equal(" to ", *(value(late._replace(statistic=end), 2) for end in (min, max)))
        rows.append(
            [atom if slowdown > 1.0 else "the PC", value(factor, 2), f"`{layout}`", title, extremes, value(answer, 2)]
        )
    return Table(
        f"{command('deadlines')} times the answers as the virtual robot sees them. Each row is from three runs,"
        f" {_COMPUTER}. A walk takes 20 s. A busy one is recorded, and every 10 s it gets a trajectory of 2,000 points,"
        " a save, and rqt's request for all descriptions. The slowdown is that of `Walker.step`.",
        ("Processor", "Slowdown", "[Layout](usage.md#launch-files)", "Task", "Late answers, %", "Median answer, ms"),
        rows,
    )


@table
def failures() -> Table:
    _require_ros()
    titles = {"stages": "all five stages, in the `direct` layout", "link": "the link"}
    rows = {name.removeprefix("without_"): row for name, row in parts.failures(bench(2)).items()}
    return Table(
        f"{command('failures', 2)} runs the nodes in real time against the virtual LoLA robot, on randomised robots."
        " In a walk at 0.2 m/s it kills one process or cuts the link, and brings it back after 2 s with `cmd_vel`"
        ' still arriving. "Walked on" counts the robots that then resumed the walk by themselves, which none should.',
        ("Lost", "Upright", "Motors off in the end", "Walked on"),
        [
            [titles.get(lost, f"`{lost}`"), *(mean(row[name]) for name in ("upright", "released", "walked_on"))]
            for lost, row in rows.items()
        ],
    )
