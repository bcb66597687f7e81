"""`nao-gait compare`: two or more walks on the same simulated robots, and how sure each difference is.

Run it again to go on after an interruption, or to add seeds, figures or variants.
"""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from nao_gait.errors import UserError
from nao_gait.parameters import SPECS
from nao_gait.signals import Array
from nao_gait.tools import options

if TYPE_CHECKING:
    from nao_gait.benchmarks.figure import Figure

_FIGURES = ("forward_m_s", "joystick_followed", "push_walk", "cost_of_transport")


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("compare", help="compare walks on the same robots, with intervals", description=__doc__)
    parser.add_argument(
        "variants",
        metavar="VARIANT",
        nargs="+",
        help="a parameter file, a preset, a generator, NAME=VALUE, several of those with commas between,"
        " or an earlier FILE.csv[:VARIANT]; each is held against the first",
    )
    parser.add_argument(
        "--figures",
        metavar="NAME",
        nargs="+",
        default=_FIGURES,
        help=f"names from nao-gait describe figures, or parts of them (default {' '.join(_FIGURES)})",
    )
    parser.add_argument("--seeds", metavar="N", type=options.count, default=10, help="how many robots (default 10)")
    parser.add_argument("--seed", type=int, default=0, help="the first of them (default 0)")
    parser.add_argument("--build", choices=SPECS["sim.build"].choices, help="which kind of robot (default drawn)")
    parser.add_argument(
        "--csv", metavar="FILE", type=Path, default=Path("compare.csv"), help="a row for each run (default compare.csv)"
    )
    parser.add_argument("--plot", metavar="FILE", type=Path, help="the picture (default: a PNG beside --csv)")
    options.add_parameter_options(parser)
    options.add_twin_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from nao_gait.benchmarks.catalogue import named
    from nao_gait.benchmarks.figure import Cell
    from nao_gait.benchmarks.runs import Runs
    from nao_gait.tools.variants import variants_of

    figures, seeds = named(args.figures), range(args.seed, args.seed + args.seeds)
    SPECS["sim.seed"].check("the last seed", seeds[-1])
    variants, earlier_rows = variants_of(args, figures, seeds)
    options.prepare_output(args.csv)
    runs, draw = Runs(args.csv), _drawing(args)
    cells = {figure: [Cell(variant, figure, seeds) for variant in variants] for figure in figures}
    try:
        runs.measure([cell for row in cells.values() for cell in row], "compare", earlier_rows)
    except KeyboardInterrupt:
        print(f"\nThe runs so far are in {args.csv}. The same command goes on from there.", file=sys.stderr)
        raise
    names = [variant.name for variant in variants]
    values = {figure: np.array([runs.values(cell) for cell in row]) for figure, row in cells.items()}
    for figure, by_variant in values.items():
        print(f"{figure.name} ({figure.title}): {figure.method}", _table(figure, names, by_variant), "", sep="\n")
    print(f"Seeds {seeds[0]} to {seeds[-1]}. A difference whose interval holds zero may be chance.")
    print(f"The runs are in {args.csv}. {draw(names, values)}")
    return 0


def _table(figure: Figure, names: Sequence[str], values: Array) -> str:
    from nao_gait.benchmarks.intervals import CONFIDENCE, difference, summary
    from nao_gait.benchmarks.printing import aligned, falls_text, interval_text, value_text

    interval = f"{100 * CONFIDENCE:g} % interval"
    rows = [["", "variant", "mean", interval, "paired difference", interval, "p"]]
    for index, (name, own) in enumerate(zip(names, values)):
        mean, gain = summary(figure, own), difference(figure, values[0], own)
        gains = [value_text(gain, "+"), interval_text(gain, "+"), "" if math.isnan(gain.p) else f"{gain.p:.2g}"]
        rows.append(
            ["", name, value_text(mean), interval_text(mean), *(gains if index else [""] * 3), falls_text(mean)]
        )
    return aligned(rows)


def _drawing(args: argparse.Namespace) -> Callable[..., str]:
    """What draws the picture and says where it is. What can go wrong with that is found out before the runs."""
    path = args.plot or args.csv.with_suffix(".png")
    try:
        from nao_gait.analysis.figures import check_format, save
        from nao_gait.benchmarks.plot import comparison
    except UserError as error:
        if args.plot:
            raise
        excuse = f"There is no picture, as {error}."
        return lambda *_: excuse
    if path.resolve() == args.csv.resolve():
        raise UserError(f"{path} cannot be both the runs' file and their picture")
    check_format(path)
    options.prepare_output(path)

    def draw(*arguments: Any) -> str:
        save(comparison(*arguments), path)
        return f"Their picture is {path}."

    return draw
