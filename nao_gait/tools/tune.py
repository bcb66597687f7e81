"""`nao-gait tune`: search for better parameters on randomised robots in simulation. Run it again to resume."""

from __future__ import annotations

import argparse
import zlib
from pathlib import Path

from tqdm import tqdm

from nao_gait.errors import UserError
from nao_gait.parallel import workers
from nao_gait.parameters import files
from nao_gait.tools import options

_MAX_ROBOTS = 500  # the validation's seeds start above


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("tune", help="search for better parameters in simulation", description=__doc__)
    for name, default in (("speed", 1.0), ("robustness", 1.0), ("energy", 0.2)):
        parser.add_argument(
            f"--{name}", type=options.finite, default=default, metavar="WEIGHT", help=f"default {default}"
        )
    parser.add_argument("--trials", type=options.count, default=200, help="in the whole study (default 200)")
    parser.add_argument("--robots", type=options.count, default=8, help="for each trial (default 8)")
    parser.add_argument("--out", metavar="FILE", type=Path, default=Path("tuned.yaml"), help="default tuned.yaml")
    parser.add_argument("--overwrite", action="store_true", help="even if that file is not as tune wrote it")
    parser.add_argument(
        "--storage", metavar="URL", help="a database that machines share (default: SQLite beside --out)"
    )
    parser.add_argument("--study", default="nao_gait", help="its name in the storage")
    options.add_parameter_options(parser)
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
    from nao_gait.scoring.objective import Weights
    from nao_gait.scoring.search import Search

    start, weights = options.parameters_of(args), Weights(args.speed, args.robustness, args.energy)
    if min(weights) < 0.0 or not any(weights) or args.robots > _MAX_ROBOTS:
        raise UserError(f"the weights must not be negative nor all zero, and --robots is {_MAX_ROBOTS} at most")
    options.prepare_output(args.out)
    if args.out.exists() and not args.overwrite and not _is_untouched(args.out):
        raise UserError(f"{args.out} exists and is not as tune wrote it; choose another --out, or give --overwrite")

    with workers() as pool:
        storage = args.storage or _embedded_storage(args.out)
        search = Search(start, weights, args.robots, storage, args.study, pool)
        print(f"{search.trials_done} of {args.trials} trials are done.", flush=True)
        with tqdm(desc="trials", total=args.trials, leave=False, disable=None) as bar:
            search.run(args.trials, lambda done: bar.update(done - bar.n))
        print(f"On {2 * args.robots} other robots:\n{'':12}speed  robustness  energy  score", flush=True)
        candidates = search.validated()
    for index, (_, merits) in enumerate(candidates):
        print(
            "{:12}{:5.2f}{:12.2f}{:8.2f}{:7.3f}".format(
                f"finalist {index}" if index else "as it was", *merits, merits.score(weights)
            )
        )
    best = max(candidates, key=lambda candidate: candidate.merits.score(weights))
    preset = args.preset or "lola"
    generator = {"gait.generator": start.gait.generator}
    plain, tuned = files.load(preset, overrides=generator).values(), start.updated(best.values).values()
    changed = generator | {name: value for name, value in tuned.items() if value != plain[name]}
    body = f"# For the preset {preset}. Tried only in simulation.\n{files.to_yaml(changed)}"
    options.write_text(args.out, f"{_seal(body.encode())}\n{body}")
    print(f"Wrote {args.out}" + ("." if best.values else ", with the parameters as they were: no trial did better."))
    if "limits.forward" in changed:
        print("It sets speed limits, which replace the cautious ones on a physical robot.")
    return 0
