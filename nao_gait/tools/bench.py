"""`nao-gait bench`: the figures of one walk, measured on this computer."""

from __future__ import annotations

import argparse
import math
from collections import Counter
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from nao_gait.parallel import run_all
from nao_gait.parameters import SPECS
from nao_gait.ros.base.graph import why_no_ros
from nao_gait.tools import options

if TYPE_CHECKING:
    from nao_gait.benchmarks.figure import Cell
    from nao_gait.benchmarks.parts import Cells
    from nao_gait.benchmarks.runs import Runs

Figures = Mapping[str, float | Mapping[str, float]]

_DEFAULT = ("scorecard", "joystick", "compute")
_PARTS = {
    "scorecard": "speeds, floors, pushes and energy on nominal and worn robots",
    "joystick": "falls on randomised robots",
    "compute": "time for one cycle",
    "odometry": "errors of estimation",
    "spread": "the same",
    "forward-scale": "the best odometry.forward_scale",
    "full-stick": "falls on randomised robots at their limits",
    "reflexes": "each on its own trial, with it and without",
    "stand": "the cool stand beside the bent one",
    "heat": "minutes until heat or the battery slows the robot",
    "lesson": "the same in a lesson of 45 minutes",
    "calm": "the calm walk beside the brisk one",
    "arms": "walks with the arms moved or loaded",
    "falls": "the force on the head in a fall",
    "get-up": "getting up from every start, and after a knock",
    "animations": "falls in the gestures with legs, also when stopped or pushed",
    "postures": "sitting down and standing up again",
    "quiet": "recovery steps without a push",
    "halts": "falls in a sudden halt",
    "ssh": "walks over the worst link that is accepted, until its cable is pulled",
    "faults": "each kind of fault in each sensor",
    "alarms": "false alarms at full stick",
    "deadlines": "late answers to LoLA, also on an emulated Atom",
    "failures": "nodes killed in mid-walk",
    "endurance": "an hour's walk",
}


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("bench", help="measure the walk and its compute time", description=__doc__)
    parts = "; ".join(f"{name}: {meaning}" for name, meaning in _PARTS.items())
    parser.add_argument("--only", choices=_PARTS, help=f"one part, instead of the first three. {parts}")
    parser.add_argument("--figures", metavar="TEXT", help="only the figures or reflexes whose names hold this")
    parser.add_argument(
        "--runs", "--seeds", metavar="N", type=options.count, help="robots for each figure (default: the part's own)"
    )
    parser.add_argument("--seed", type=int, default=0, help="the first of them (default 0)")
    parser.add_argument("--build", choices=SPECS["sim.build"].choices, help="only this kind of robot")
    parser.add_argument(
        "--seconds", type=options.positive, default=60.0, help="of each walk for deadlines (default 60)"
    )
    parser.add_argument("--json", metavar="FILE", type=Path, help="also write the figures here")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="write a row for each run here, and resume from it")
    options.add_parameter_options(parser)
    options.add_twin_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    parameters = options.parameters_of(args)
    options.require_twin_for_calibration(args, parameters)
    for path in filter(None, (args.json, csv := getattr(args, "csv", None))):
        options.prepare_output(path)
    if args.only in ("deadlines", "failures", "endurance"):
        options.require_ros(f"the {args.only} benchmark")

    from nao_gait.benchmarks.parts import PARTS, Bench, flat
    from nao_gait.benchmarks.runs import Runs

    build = getattr(args, "build", None) or ""  # a program may have made `args` without the newer options
    bench = Bench(parameters, parameters.sim.seed, args.runs or 0, build, args.figures or "", args.seconds)
    runs, figures = Runs(csv), dict[str, object]()
    for part in [args.only] if args.only else ["scorecard"] if args.figures else _DEFAULT:
        if part == "compute" and (reason := why_no_ros()):
            print(f"The ratios to an empty relay chain are not measured: {reason}.")
        runs.measure(flat(cells := PARTS[part](bench)), part)
        cells = {name: row for name, row in cells.items() if _was_timed(flat({name: row}), runs)}
        _print(cells, runs)
        figures |= _numbers(cells, runs)
        if part == "alarms":
            figures |= _name_alarms(flat(cells)[-1], runs)
    if args.json:
        options.write_json(args.json, figures)
    return 0


def _was_timed(row: list[Cell], runs: Runs) -> bool:
    """False for a walk in real time that did not come about."""
    return not all(cell.figure.in_real_time and np.isnan(runs.values(cell)).all() for cell in row)


def _numbers(cells: Cells, runs: Runs) -> Figures:
    from nao_gait.benchmarks.intervals import summary
    from nao_gait.benchmarks.parts import COUNTS

    def number(cell: Cell) -> float:
        found = summary(cell.figure, runs.values(cell), cell.statistic)
        return math.inf if found.falls else int(found.value) if cell.statistic in COUNTS else found.value

    return {
        name: {head: number(cell) for head, cell in row.items()} if isinstance(row, Mapping) else number(row)
        for name, row in cells.items()
    }


def _text(cell: Cell, runs: Runs) -> str:
    from nao_gait.benchmarks.intervals import summary
    from nao_gait.benchmarks.printing import falls_text, interval_text, value_text

    values = runs.values(cell)
    own, mean = summary(cell.figure, values, cell.statistic), summary(cell.figure, values)
    spread = interval_text(own)
    if cell.statistic in (min, max) and mean.low < mean.high:
        spread = f"mean {value_text(mean)}, {interval_text(mean)}"
    elif cell.statistic is sum and cell.figure.yes:
        spread = f"{100.0 * mean.low:.0f} to {100.0 * mean.high:.0f} %"
    note = ", ".join(filter(None, (spread, falls_text(own))))
    return value_text(own) + f" ({note})" * bool(note)


def _print(cells: Cells, runs: Runs) -> None:
    from nao_gait.benchmarks.intervals import CONFIDENCE
    from nao_gait.benchmarks.parts import flat
    from nao_gait.benchmarks.printing import aligned

    heads = next((["seeds", *row] for row in cells.values() if isinstance(row, Mapping)), ["seeds"])
    lines = [["", *heads]]
    for name, row in cells.items():
        seeds = (own := flat({name: row}))[0].seeds
        lines.append([name, f"{seeds[0]} to {seeds[-1]}", *(_text(cell, runs) for cell in own)])
    print(text := aligned(lines))
    if "(" in text:
        print(
            f"A range is the {100 * CONFIDENCE:g} % interval of a mean or a rate. Before a mean stands the worst run."
        )
    print(flush=True)


def _name_alarms(alarms: Cell, runs: Runs) -> dict[str, int]:
    """A row holds no sentence, so the few runs with an alarm are made again."""
    seeds = np.compress(runs.values(alarms) > 0.0, alarms.seeds).tolist()
    jobs = {seed: partial(alarms.figure.trial, alarms.variant.parameters, seed) for seed in seeds}
    said = {seed: sorted(warnings) for seed, (_, warnings) in run_all(jobs, "alarms").items()}
    for seed, warnings in said.items():
        print(f"seed {seed}: {'; '.join(warnings)}")
    return Counter(warning for warnings in said.values() for warning in warnings)
