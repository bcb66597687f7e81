"""`nao-gait bench`: the figures in the docs, measured on this computer."""

from __future__ import annotations

import argparse
import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from tqdm import tqdm

from nao_gait.errors import UserError
from nao_gait.parallel import run_all
from nao_gait.parameters import Parameters
from nao_gait.ros.base.graph import AUTO, why_no_ros
from nao_gait.tools import options

Figures = Mapping[str, float | Mapping[str, float]]

_ROBOTS, _ROUNDS = 20, 200
_FAILURE_SEEDS = 5
_FAULT_ROBOTS = 12
_SLOWDOWN = 6.0
_DEFAULT = ("scorecard", "joystick", "compute")
_HELP = (
    "one part, instead of the first three. scorecard: speeds, floors, pushes and energy on a nominal and a worn robot;"
    " joystick: falls on randomised robots; compute: time for one cycle; odometry (or spread): errors of estimation;"
    " full-stick: falls on randomised robots at their limits; reflexes: each on its own trial, with it and without;"
    " stand: the cool stand beside the bent one; heat: minutes until heat or the battery slows the robot;"
    " arms: walks with the arms moved or loaded; falls: the force on the head in a fall;"
    " get-up: getting up from every start, and 200 rounds of falling and getting up;"
    " quiet: recovery steps without a push; halts: falls in a sudden halt;"
    " faults: each kind of fault in each sensor; alarms: false alarms at full stick;"
    " deadlines: late answers to LoLA, also on a slowed processor;"
    " failures: nodes killed in mid-walk; endurance: an hour's walk"
)


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("bench", help="measure the walk and its compute time", description=__doc__)
    parser.add_argument("--only", choices=_PARTS, help=_HELP)
    parser.add_argument("--figures", metavar="TEXT", help="only the figures or reflexes whose names hold this")
    parser.add_argument(
        "--runs", type=options.count, default=20, help="for joystick, full-stick and alarms, 30 s each (default 20)"
    )
    parser.add_argument(
        "--seconds", type=options.positive, default=60.0, help="of each walk for deadlines (default 60)"
    )
    parser.add_argument("--json", metavar="FILE", type=Path, help="also write the figures here")
    options.add_parameter_options(parser)
    options.add_twin_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    parameters = options.parameters_of(args)
    options.require_twin_for_calibration(args, parameters)
    if args.json:
        options.prepare_output(args.json)
    if args.only in ("deadlines", "failures", "endurance"):
        options.require_ros(f"the {args.only} benchmark")
    figures: dict[str, object] = {}
    for part in [args.only] if args.only else ["scorecard"] if args.figures else _DEFAULT:
        measured = _PARTS[part](parameters, args)
        _print(measured)
        figures |= measured
    if args.json:
        options.write_json(args.json, figures)
    return 0


def _print(figures: Figures) -> None:
    width, columns = max(map(len, figures)) + 2, next(iter(figures.values()))
    if isinstance(columns, Mapping):
        print(" " * width + "".join(f"{column:>13}" for column in columns))
    for name, row in figures.items():
        print(
            name.ljust(width)
            + "".join(f"{value:13.4g}" for value in (row.values() if isinstance(row, Mapping) else [row]))
        )
    print(flush=True)


def _scorecard(parameters: Parameters, args: argparse.Namespace) -> Figures:
    from nao_gait.scoring.scorecard import MEASURES, scorecard

    if not (names := [name for name in MEASURES if (args.figures or "") in name]):
        raise UserError(f"no figure's name holds {args.figures!r}; they are {', '.join(MEASURES)}")
    return scorecard(parameters, names)


def _joystick(parameters: Parameters, args: argparse.Namespace) -> Figures:
    from nao_gait.scoring.scorecard import joystick_on_random_robots

    return joystick_on_random_robots(parameters, args.runs)


def _full_stick(parameters: Parameters, args: argparse.Namespace) -> Figures:
    from nao_gait.scoring.scorecard import full_stick_on_random_robots

    return full_stick_on_random_robots(parameters, args.runs)


def _reflexes(parameters: Parameters, args: argparse.Namespace) -> Figures:
    from nao_gait.scoring.reflexes import REFLEX_TRIALS, reflex_gains

    if not (gains := reflex_gains(parameters, args.figures or "")):
        raise UserError(f"no reflex's name holds {args.figures!r}; they are {', '.join(REFLEX_TRIALS)}")
    return gains


def _stand(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.scorecard import stands

    return stands(parameters)


def _heat(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.scorecard import scorecard
    from nao_gait.scoring.standing import LASTING

    return scorecard(parameters, list(LASTING), LASTING)


def _arms(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.arms import ARM_WALKS
    from nao_gait.scoring.scorecard import scorecard

    return scorecard(parameters, list(ARM_WALKS), ARM_WALKS)


def _falls(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.falls import FALLS
    from nao_gait.scoring.scorecard import scorecard

    return scorecard(parameters, list(FALLS), FALLS)


def _get_up(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.get_up import table

    return table(parameters, _ROBOTS, _ROUNDS)


def _halts(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.scorecard import halts

    return halts(parameters, _ROBOTS)


def _quiet(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.measures import needless_recovery_steps

    count = partial(needless_recovery_steps, parameters.updated({"sim.build": "worn"}))
    states = {"standing": False, "walking": True}
    return run_all(
        {f"recovery_steps_{s}_worn_{seed}": partial(count, seed, states[s]) for s in states for seed in (0, 1)}, "quiet"
    )


def _odometry(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.calibrated import calibrated_square

    trials = list(
        run_all({seed: partial(calibrated_square, parameters, seed) for seed in range(_ROBOTS)}, "squares").values()
    )
    worst = {name: max(getattr(trial, name) for trial in trials) for name in trials[0]._fields if name != "fell"}
    figures = {"falls": float(sum(trial.fell for trial in trials)), **worst}
    for size in ("small", "large"):
        headings = [getattr(trial, f"{size}_square_heading_deg") for trial in trials]
        figures[f"{size}_square_heading_rms_deg"] = math.hypot(*headings) / math.sqrt(_ROBOTS)
        figures[f"{size}_square_robots_within_5_deg"] = sum(heading < 5.0 for heading in headings)
    return figures


def _compute(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.benchmarks.stage_times import stage_times

    if reason := why_no_ros():
        print(f"The ratios to an empty relay chain are not measured: {reason}.")
        return stage_times(parameters)
    from nao_gait.benchmarks.latency import measure

    return stage_times(parameters) | measure(parameters)


def _faults(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.scoring.faults import matrix

    return matrix(parameters, _FAULT_ROBOTS)


def _alarms(parameters: Parameters, args: argparse.Namespace) -> Figures:
    from nao_gait.scoring.faults import alarms

    return alarms(parameters, args.runs)


def _deadlines(parameters: Parameters, args: argparse.Namespace) -> Figures:
    from nao_gait.benchmarks.deadlines import measure

    figures = {layout: measure(parameters, layout, args.seconds)._asdict() for layout in (AUTO, "separate")}
    try:
        figures["auto_slowed"] = measure(parameters, AUTO, args.seconds, _SLOWDOWN)._asdict()
    except UserError as error:
        print(f"Not measured on a slowed processor: {error}.")
    return figures


def _failures(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.benchmarks.failures import VICTIMS, Outcome, failure_trial

    figures = {}
    for victim in tqdm(VICTIMS, "failures", leave=False, disable=None):
        outcomes = [failure_trial(parameters, victim, seed) for seed in range(_FAILURE_SEEDS)]
        figures[f"without_{victim}"] = {name: sum(column) for name, column in zip(Outcome._fields, zip(*outcomes))}
    return figures


def _endurance(parameters: Parameters, _: argparse.Namespace) -> Figures:
    from nao_gait.benchmarks.endurance import measure

    return measure(parameters)


_PARTS = {
    "scorecard": _scorecard,
    "joystick": _joystick,
    "compute": _compute,
    "odometry": _odometry,
    "spread": _odometry,
    "full-stick": _full_stick,
    "reflexes": _reflexes,
    "stand": _stand,
    "heat": _heat,
    "arms": _arms,
    "falls": _falls,
    "get-up": _get_up,
    "quiet": _quiet,
    "halts": _halts,
    "faults": _faults,
    "alarms": _alarms,
    "deadlines": _deadlines,
    "failures": _failures,
    "endurance": _endurance,
}
