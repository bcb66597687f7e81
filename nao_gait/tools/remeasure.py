"""`nao-gait remeasure`: measure the tables of the manual and the README again, and rewrite them in place.

Run it again to go on after an interruption. Leave the computer idle at the end, where it measures in real time.
"""

from __future__ import annotations

import argparse
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.resources import folder
from nao_gait.tools import options


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("remeasure", help="measure the manual's tables again", description=__doc__)
    parser.add_argument("pages", metavar="PAGE", nargs="*", help="such as heat or docs/heat.md (default: all)")
    parser.add_argument(
        "--csv", metavar="FILE", type=Path, help="a row for each run (default: remeasure.csv beside the README)"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from nao_gait.benchmarks.runs import Runs
    from nao_gait.manual.pages import measured_pages, rewritten
    from nao_gait.manual.tables import TABLES

    root = folder("docs").parent
    pages = measured_pages(root, args.pages)
    for page, name in ((page, name) for page, names in pages.items() for name in names if name not in TABLES):
        raise UserError(f"{page}: there is no table {name!r}; they are {', '.join(TABLES)}")
    tables = {name: TABLES[name]() for names in pages.values() for name in names}
    path = args.csv or root / "remeasure.csv"
    for output in (path, *pages):
        options.prepare_output(output)
    runs = Runs(path, keeps_outdated=bool(args.csv))
    runs.measure([cell for table in tables.values() for cell in table.cells], "remeasure")
    for page, names in pages.items():
        options.write_text(page, rewritten(page, lambda name: tables[name].markdown(runs)))
        print(f"{page.relative_to(root)}: {', '.join(names)}")
    return 0
