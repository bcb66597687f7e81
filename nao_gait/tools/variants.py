"""The walks that the words on `compare`'s command line stand for."""

from __future__ import annotations

import argparse
import os.path
import sys
from collections.abc import Sequence
from pathlib import Path

from nao_gait.benchmarks.figure import Figure, Variant
from nao_gait.benchmarks.run_file import Row, read_rows
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters, files
from nao_gait.tools import options

_FORMULA = ("=", "+", "-", "@", "#")  # a spreadsheet does not take a cell that begins so for text


def variants_of(args: argparse.Namespace, figures: Sequence[Figure], seeds: range) -> tuple[list[Variant], list[Row]]:
    """And the rows of those that are earlier runs. Raises UserError."""
    if len(args.variants) < 2:
        raise UserError("name two variants at least; reactive is the default walk")
    variants, rows = list[Variant](), list[Row]()
    for text, name in zip(args.variants, _names(args.variants)):
        if text.lower().endswith(".csv") or ".csv:" in text:
            rows += (own := [row._replace(variant=name) for row in _earlier(text, figures, seeds, args.csv)])
            variant = Variant(name, Parameters(), own[0].fingerprint)
        else:
            variant = Variant.of(name, _parameters(text, args))
        for same in (other for other in variants if other.fingerprint == variant.fingerprint):
            print(f"{same.name} and {name} are the same walk.", file=sys.stderr)
        variants.append(variant)
    return variants, rows


def _names(texts: Sequence[str]) -> list[str]:
    """A file goes by its name, unless another has the same."""
    short = [Path(text).name if "," not in text or os.path.isfile(text) else text for text in texts]
    names = [name if short.count(name) == 1 else text for name, text in zip(short, texts)]
    names = [f"./{name}" if name.startswith(_FORMULA) else name.strip() for name in names]
    return [f"{name} ({names[:at].count(name) + 1})" if name in names[:at] else name for at, name in enumerate(names)]


def _parameters(text: str, args: argparse.Namespace) -> Parameters:
    presets, paths, values = [args.preset], list[str](), list[tuple[str, object]]()
    for word in [text] if os.path.isfile(text) else map(str.strip, text.split(",")):
        name, equals, value = word.partition("=")
        if word in files.GENERATOR_NAMES:
            values.append(("gait.generator", word))
        elif word in files.PRESETS:
            presets.append(word)
        elif os.path.exists(word) and not os.path.isdir(word):
            paths.append(word)
        elif equals:
            values.append((name, files.from_text(name, value)))
        else:
            raise UserError(
                f"{word!r} is no file, no preset ({', '.join(files.PRESETS)})"
                f" and no generator ({', '.join(files.GENERATOR_NAMES)})"
            )
    own = {"preset": ",".join(filter(None, presets)), "params": [*args.params, *paths], "set": [*args.set, *values]}
    parameters = options.parameters_of(argparse.Namespace(**vars(args) | own))
    options.require_twin_for_calibration(args, parameters)
    return parameters


def _earlier(text: str, figures: Sequence[Figure], seeds: range, out: Path) -> list[Row]:
    """The runs of one variant of a file. It need not be named if it is the only one."""
    stem, colon, variant = text.partition(".csv:")
    path = Path(stem + ".csv" if colon else text)
    if path.resolve() == out.resolve():
        raise UserError(f"{path} cannot be both a variant and the file for the new runs; name another with --csv")
    rows = read_rows(path)
    known = list(dict.fromkeys(row.variant for row in rows))
    if (variant or len(known) != 1) and variant not in known:
        raise UserError(f"write {path}:VARIANT, with one of its variants: {', '.join(known) or 'it has none'}")
    own = {(row.figure, row.seed): row for row in rows if row.variant == (variant or known[0])}
    for figure, seed in ((figure.name, seed) for figure in figures for seed in seeds):
        if (figure, seed) not in own:
            raise UserError(f"{text} has no run of {figure} with the seed {seed}")
    origin = next(iter(own.values())).fingerprint or text
    return [own[figure.name, seed]._replace(fingerprint=origin) for figure in figures for seed in seeds]
