"""`nao-gait reproduce`: run the papers' results again, draw their figures, and print their numbers beside ours."""

from __future__ import annotations

import argparse
import textwrap
from importlib import import_module
from pathlib import Path

from nao_gait.papers import HEADINGS, Section
from nao_gait.tools import options

# By the name of the module in `papers`.
_PARTS = {
    "hips": "Hugel and Jouandeau 2014: the coupled hips",
    "pendulum": "Hugel and Jouandeau 2012: walking patterns",
    "natural": "Liu 2015, chapters 3 and 4: pattern and posture",
    "swing": "Liu 2015, chapters 5 and 6: the torque-driven leg",
    "balance": "Liu 2015, chapters 2 and 7: stability and balance",
}


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("reproduce", help="run the papers' results again, beside their numbers", description=__doc__)
    names = "; ".join(f"{name} is {title}" for name, title in _PARTS.items())
    parser.add_argument("--only", choices=_PARTS, help=f"one part instead of all: {names}")
    parser.add_argument(
        "--out", metavar="DIR", type=Path, default=Path("reproduced"), help="gets the figures and tables"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    for part in [args.only] if args.only else _PARTS:
        table = args.out / f"{part}.md"
        options.prepare_output(table)
        print(f"# {_PARTS[part]}\n", flush=True)
        text = "\n".join(map(_markdown, import_module(f"nao_gait.papers.{part}").run(args.out)))
        table.write_text(f"# {_PARTS[part]}\n\n{text}", encoding="utf-8")
        print(text, flush=True)
    print(f"The figures and these tables are in {args.out}.")
    return 0


def _markdown(section: Section) -> str:
    rows: list[tuple[str, ...]] = [HEADINGS[type(section.rows[0])], *section.rows]
    widths = [max(map(len, column)) for column in zip(*rows)]
    rows.insert(1, tuple("-" * width for width in widths))
    lines = ["| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows]
    return "\n".join([f"## {section.title}", "", *lines, "", textwrap.fill(section.remark, 110), ""])
