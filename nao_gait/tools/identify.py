"""`nao-gait identify`: fit a simulated twin to a recording of a walk. It takes a minute or two."""

from __future__ import annotations

import argparse
from pathlib import Path

from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.parameters import ParameterError
from nao_gait.sim.twin import Twin
from nao_gait.tools import options


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("identify", help="fit a simulated twin to a recording", description=__doc__)
    options.add_recording_options(parser)
    parser.add_argument("--out", metavar="FILE", type=Path, default=Path("twin.yaml"), help="default twin.yaml")
    parser.add_argument("--json", metavar="FILE", type=Path, help="also write the figures here")
    parser.add_argument("--page", metavar="FILE", type=Path, help="default: beside --out, as .html")
    parser.add_argument(
        "--calibration", metavar="FILE", type=Path, help="the one that the robot ran with, if the recording lacks it"
    )
    parser.add_argument("--quick", action="store_true", help="fit to a quarter as much of the walk")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from nao_gait.analysis.twin_page import twin_page
    from nao_gait.identification import summary
    from nao_gait.identification.identify import WINDOWS, identify
    from nao_gait.identification.reading import read_log
    from nao_gait.recording.reader import Recording

    recording = Recording(args.file, args.namespace, sensors_suffice=True)
    page = _checked_outputs(args)
    log, remarks = read_log(recording, Calibration.load(args.calibration) if args.calibration else None)
    print(f"Fitting a twin to {log.time[-1]:.0f} s of {args.file}.", flush=True)
    result = identify(log, WINDOWS // 4 if args.quick else WINDOWS)
    result.remarks += remarks

    rows = summary.main_rows(result.twin)
    width = max(len(label) for label, _ in rows)
    print(*(f"{label:{width}}  {value}" for label, value in rows), "", *summary.sentences(result), sep="\n")
    if "dead_time" not in result.twin.values and args.out.exists() and "dead_time" in _old_twin(args.out).values:
        raise UserError(f"{args.out} knows more than this recording tells, so it is kept; choose another --out")
    options.write_text(args.out, result.twin.to_yaml())
    if args.json:
        options.write_json(args.json, summary.figures(result))
    options.write_text(page, twin_page(result, args.file.resolve().name.encode(errors="replace").decode()))
    print(f"Twin: {args.out}\nPage: {page}")
    return 0


def _checked_outputs(args: argparse.Namespace) -> Path:
    """Returns the page's path. No output may replace an input, or a file of another kind."""
    if args.out.is_dir():
        raise UserError(f"cannot write {args.out}, which is a folder; name a file, such as {args.out / 'twin.yaml'}")
    page: Path = args.page or args.out.with_suffix(".html")
    outputs = [path for path in (args.out, page, args.json) if path]
    inputs = {path.resolve() for path in (args.file, args.calibration) if path}
    if len({path.resolve() for path in outputs} - inputs) < len(outputs):
        raise UserError("the recording, the calibration, --out, --page and --json each need a file of their own")
    if page.suffix.lower() not in (".html", ".htm"):
        raise UserError(f"the page needs a name that ends in .html, not {page}")
    for path in outputs:
        options.prepare_output(path)
    for path, mark in ((page, b"<title>A twin from "), (args.json, b'"dead_time_s"')):
        if path and path.is_file() and (start := _start_of(path)) and mark not in start:
            raise UserError(f"{path} was not written by identify. It is kept; choose another name, or delete it")
    if args.out.exists():
        _old_twin(args.out)
    return page


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(1000)


def _old_twin(path: Path) -> Twin:
    try:
        return Twin.load(path) if path.stat().st_size else Twin()
    except ParameterError as error:
        raise UserError(f"{error}. It is kept; choose another --out, or delete it") from None
