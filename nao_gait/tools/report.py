"""`nao-gait report`: one HTML page about a recording."""

from __future__ import annotations

import argparse
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.tools import options


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("report", help="make an HTML page about a recording", description=__doc__)
    options.add_recording_options(parser)
    parser.add_argument("--out", metavar="FILE", type=Path, help="default: beside the recording, as .html")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from nao_gait.analysis.history import read_history
    from nao_gait.analysis.report import report
    from nao_gait.recording.reader import Recording

    recording, source = Recording(args.file, args.namespace), args.file.resolve()
    page = args.out or source.with_suffix(".html")
    if page.suffix.lower() not in (".html", ".htm") or page.resolve() == source:  # or it might replace a recording
        raise UserError(f"the page needs a name of its own that ends in .html, not {page}")
    options.prepare_output(page)
    history = read_history(recording)
    name = source.name.encode(errors="replace").decode()
    options.write_text(page, report(history, name, recording.is_cut))
    print(f"Report of {history.time[-1]:.1f} s{', up to where the file is cut' * recording.is_cut}: {page}")
    return 0
