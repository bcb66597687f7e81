"""`nao-gait tune`: search for better parameters in simulation. Run it again to resume.

With --twin, the robots are like that one, and the result has speed limits for it.
"""

from __future__ import annotations

import argparse
import zlib
from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING

from tqdm import tqdm

from nao_gait.errors import UserError
from nao_gait.parallel import workers
from nao_gait.parameters import Parameters, files
from nao_gait.tools import options

if TYPE_CHECKING:
    from nao_gait.benchmarks.tuning.defaults import DefaultsSearch
    from nao_gait.benchmarks.tuning.objective import Weights

_MAX_ROBOTS = 500  # the validation's seeds start above
_MAX_MARGIN = 90
# These say which robot was simulated, and do not belong in a file for the real one.
_OF_THE_TWIN = ("sim.twin", "robot.calibration", *files.CALIBRATED)


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("tune", help="search for better parameters in simulation", description=__doc__)
    for name, default in (("speed", 1.0), ("robustness", 1.0), ("energy", 0.2)):
        meaning = "with --defaults, of the hottest leg motor's heat; " * (name == "energy") + f"default {default}"
        parser.add_argument(f"--{name}", type=options.finite, default=default, metavar="WEIGHT", help=meaning)
    parser.add_argument("--trials", type=options.count, default=200, help="in the whole study (default 200)")
    parser.add_argument("--robots", type=options.count, default=8, help="for each trial (default 8)")
    parser.add_argument("--out", metavar="FILE", type=Path, default=Path("tuned.yaml"), help="default tuned.yaml")
    parser.add_argument("--overwrite", action="store_true", help="even if that file is not as tune wrote it")
    parser.add_argument(
        "--storage", metavar="URL", help="a database that machines share (default: SQLite beside --out)"
    )
    parser.add_argument("--study", default="nao_gait", help="its name in the storage")
    parser.add_argument(
        "--defaults",
        metavar="NAME",
        nargs="*",
        help="search as for the defaults: over all numbers of the walk, or over these, as in 'balance.*'",
    )
    options.add_parameter_options(parser)
    options.add_twin_options(parser)
    parser.add_argument(
        "--margin", metavar="PERCENT", type=options.finite, default=10.0, help="off a twin's speed limits (default 10)"
    )
    parser.set_defaults(run=run)


def _seal(body: bytes) -> str:
    return f"# From nao-gait tune ({zlib.crc32(body):08x})"


def _is_untouched(path: Path) -> bool:
    first, _, body = path.read_bytes().partition(b"\n")
    return first == _seal(body).encode()


def _embedded_storage(out: Path) -> str:
    path = str(out.with_suffix(".study.db").absolute())
    return "sqlite:///" + path.replace("%", "%25").replace("?", "%3F")


def run(args: argparse.Namespace) -> int:
    from nao_gait.benchmarks.tuning.objective import Weights, within_defaults
    from nao_gait.benchmarks.tuning.twin_start import suited_to_the_twin

    start, weights = options.parameters_of(args), Weights(args.speed, args.robustness, args.energy)
    if min(weights) < 0.0 or not any(weights) or args.robots > _MAX_ROBOTS:
        raise UserError(f"the weights must not be negative nor all zero, and --robots is {_MAX_ROBOTS} at most")
    if not 0.0 <= args.margin <= _MAX_MARGIN:
        raise UserError(f"--margin is in per cent, from 0 to {_MAX_MARGIN}")
    options.require_twin_for_calibration(args, start)
    options.prepare_output(args.out)
    if args.out.exists() and not args.overwrite and not _is_untouched(args.out):
        raise UserError(f"{args.out} exists and is not as tune wrote it; choose another --out, or give --overwrite")
    preset = files.with_link(args.preset, "sim", start.sim.twin) if start.sim.twin else args.preset or "lola"
    generator = {"gait.generator": start.gait.generator}
    plain = files.load(preset, overrides=generator)
    start = suited_to_the_twin(start, plain) if start.sim.twin else start

    with workers() as pool:
        notes = [f"For the preset {preset}. Tried only in simulation."]
        begun, best = _search(start, plain, weights, args, pool, notes)
        tuned = begun.updated(best)
        limits = _limits(tuned, args, pool, notes) if start.sim.twin else {}
    usual = plain.values()
    # An older study's limits were only the defaults of its day, and must not replace the cautious ones.
    values = tuned.values() | {n: v for n, v in start.values().items() if n.startswith("limits.") and n not in best}
    changed = generator | {name: value for name, value in values.items() if value != usual[name]} | limits
    kept = {name: value for name, value in changed.items() if not (limits and name in _OF_THE_TWIN)}
    asked, kept = kept, within_defaults(kept, plain)
    for name in [name for name in kept if kept[name] != asked[name]]:
        print(f"{name} is written as {kept[name]:g} instead of {asked[name]:g}: tune sets no limit above the default.")
    body = "".join(f"# {note}\n" for note in notes) + files.to_yaml(kept)
    options.write_text(args.out, f"{_seal(body.encode())}\n{body}")
    as_they_were = ", with those limits" if limits else ", with the parameters as they were"
    print(f"Wrote {args.out}" + ("." if best else f"{as_they_were}: no trial did better."))
    if "limits.forward" in changed:
        print("It sets speed limits, which replace the cautious ones on a physical robot.")
    return 0


def _search(
    start: Parameters, plain: Parameters, weights: Weights, args: argparse.Namespace, pool: Executor, notes: list[str]
) -> tuple[Parameters, dict[str, float]]:
    """The study's starting point, and the winner's values; none if the starting point wins. It adds to the `notes`."""
    from nao_gait.benchmarks.tuning.search import Search

    terms = start, weights, args.robots, args.storage or _embedded_storage(args.out), args.study, pool
    if (patterns := getattr(args, "defaults", None)) is None:
        search: Search | DefaultsSearch = Search(*terms, plain)
    else:
        from nao_gait.benchmarks.tuning.defaults import DefaultsSearch

        search = defaults = DefaultsSearch(*terms, patterns)
        if defaults.without_effect:
            print(f"These change nothing in this walk, and are left out: {', '.join(defaults.without_effect)}.")
    if search.start != start:
        print("An earlier release began this study, so it goes on with that walk. Another --study starts from today's.")
    print(f"{search.trials_done} of {args.trials} trials are done.", flush=True)
    with tqdm(desc="trials", total=args.trials, leave=False, disable=None) as bar:
        search.run(args.trials, lambda done: bar.update(done - bar.n))
    print(f"On {search.other_robots} other robots:\n{'':12}speed  robustness  energy  score", flush=True)
    candidates = search.validated()
    for index, (_, merits) in enumerate(candidates):
        name = f"finalist {index}" if index else "as it was"
        print("{:12}{:5.2f}{:12.2f}{:8.2f}{:7.3f}".format(name, *merits, merits.score(weights)), flush=True)
    best = max(candidates, key=lambda candidate: candidate.merits.score(weights)).values
    for line in search.at_an_end(best):
        print(line)
        notes.append(line)
    return search.start, best


def _limits(tuned: Parameters, args: argparse.Namespace, pool: Executor, notes: list[str]) -> dict[str, float]:
    """Prints what they rest on, and adds that to the `notes`."""
    from nao_gait.benchmarks.tuning.speed_limits import STEPS, is_highest, safe_limits

    with tqdm(desc="speed limits", total=STEPS, leave=False, disable=None) as bar:
        found = safe_limits(tuned, args.robots, args.margin / 100.0, pool, bar.update)
    if found.falls:
        raise UserError(
            f"the twin fell in {found.falls} runs even at low speeds, so no limits were written;"
            " see what identify says of its gears, or search further with more --trials"
        )
    lines = [
        f"Each limit is {args.margin:g} % below one at which {2 * args.robots} robots like the twin all stayed up at"
        " full stick, or is the default if that is lower.",
        f"{'':29}{'limit':>8}{'stayed up':>12}{'true speed':>12}",
    ]
    for name, edge in found.edges.items():
        speed = f"{found.speeds[name]:12.3f}" if name in found.speeds else ""
        lines.append(f"{name:29}{found.values[name]:8.3f}{edge:12.3f}{speed}")
    if highest := [name for name, edge in found.edges.items() if is_highest(name, edge)]:
        lines.append(f"The search reached the end of its range without a fall for {', '.join(highest)}.")
    print(*lines, sep="\n")
    notes += lines
    return found.values
