"""`nao-gait bench`: the figures in the docs, measured on this computer."""

from __future__ import annotations

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from nao_gait.nodes.graph import why_no_ros
from nao_gait.parameters import Parameters
from nao_gait.tools import options

_ROBOTS = 20
_FAILURE_SEEDS = 10


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("bench", help="measure the walk and its compute time", description=__doc__)
    parser.add_argument(
        "--only",
        choices=_PARTS,
        help="spread: walks on 20 robots; compute: time for one cycle (these two are the default); failures: nodes"
        " killed in mid-walk, 20 minutes; endurance: an hour's walk, 10 minutes",
    )
    parser.add_argument("--json", metavar="FILE", type=Path, help="also write the figures here")
    options.add_parameter_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    parameters = options.parameters_of(args)
    if args.json:
        options.prepare_output(args.json)
    if args.only not in (None, "spread"):
        options.require_ros(f"the {args.only} benchmark")
    figures: dict[str, float] = {}
    for part in [args.only] if args.only else ["spread", "compute"]:
        for name, value in _PARTS[part](parameters).items():
            figures[name] = value
            print(f"{name:36}{value:9.3f}", flush=True)
    if args.json:
        options.write_json(args.json, figures)
    return 0


def _spread(parameters: Parameters) -> dict[str, float]:
    from nao_gait.sim.trials import square_trial

    print(f"Walking two squares on each of {_ROBOTS} robots; the worst of each figure:", flush=True)
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        trials = list(pool.map(partial(square_trial, parameters), range(_ROBOTS)))
    worst = {name: max(getattr(trial, name) for trial in trials) for name in trials[0]._fields if name != "fell"}
    figures = {"falls": float(sum(trial.fell for trial in trials)), **worst}
    for size in ("small", "large"):
        headings = [getattr(trial, f"{size}_square_heading_deg") for trial in trials]
        figures[f"{size}_square_heading_rms_deg"] = math.hypot(*headings) / math.sqrt(_ROBOTS)
        figures[f"{size}_square_robots_within_5_deg"] = sum(heading < 5.0 for heading in headings)
    return figures


def _compute(parameters: Parameters) -> dict[str, float]:
    if reason := why_no_ros():
        print(f"Compute time is not measured: {reason}.")
        return {}
    from nao_gait.tools.latency import measure

    print("Timing one cycle beside an empty chain of six nodes; medians:", flush=True)
    return measure(parameters)


def _failures(parameters: Parameters) -> dict[str, float]:
    from nao_gait.tools.failures import VICTIMS, Outcome, failure_trial

    figures: dict[str, float] = {}
    for victim in VICTIMS:
        outcomes = [failure_trial(parameters, victim, seed) for seed in range(_FAILURE_SEEDS)]
        counts = {name: sum(column) for name, column in zip(Outcome._fields, zip(*outcomes))}
        print(f"Without {victim}, of {_FAILURE_SEEDS} robots: {counts}", flush=True)
        figures |= {f"{victim}_{name}": count for name, count in counts.items()}
    return figures


def _endurance(parameters: Parameters) -> dict[str, float]:
    from nao_gait.tools.endurance import measure

    print("Walking for a simulated hour, with a new request every 3 s:", flush=True)
    return measure(parameters)


_PARTS = {"spread": _spread, "compute": _compute, "failures": _failures, "endurance": _endurance}
