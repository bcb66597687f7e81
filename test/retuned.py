"""Runs the tests on a copy of the project whose defaults have been changed, to test the tests.

    ./run python test/retuned.py --draw 1 -m "not (ros or gazebo or realtime)"    # has to pass
    ./run python test/retuned.py --without widening -x test/balance               # has to fail

All other arguments are pytest's.
"""

import argparse
import ast
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import yaml

from nao_gait.benchmarks.trials.reflexes import REFLEX_TRIALS as REFLEXES
from nao_gait.parameters import SPECS, files

ROOT = Path(__file__).parent.parent
GAINS = ("estimator.", "odometry.forward_scale", "reactive.", "lip.", "natural.", "balance.", "landing.", "posture.",
         "swing.", "arms.")  # fmt: skip
PRESETS = ("generator_*.yaml", "naoqi*.yaml")


def factors(draw):
    """Each gain goes up or down by 1 %."""
    names = [name for name, spec in SPECS.items() if name.startswith(GAINS) and isinstance(spec.default, float)]
    return dict(zip(names, np.random.default_rng(draw).choice([0.99, 1.01], len(names)).tolist()))


def moved(name, value, factor):
    """The other way, if that way leaves its range."""
    low, high = SPECS[name].bounds
    return float(f"{value * (factor if low <= value * factor <= high else 2.0 - factor):.6g}")


def set_defaults(copy, defaults):
    for path in (copy / "nao_gait/parameters").glob("*.py"):
        module = ast.parse(path.read_text(encoding="utf-8"))
        for group in (node for node in module.body if isinstance(node, ast.ClassDef)):
            for field in (node for node in group.body if isinstance(node, ast.AnnAssign)):
                if (name := f"{group.name.lower()}.{field.target.id}") in defaults:
                    field.value.args[0] = ast.Constant(defaults[name])
        path.write_text(ast.unparse(module), encoding="utf-8")


def move_presets(copy, by):
    for path in (path for pattern in PRESETS for path in (copy / "config").glob(pattern)):
        tree = yaml.safe_load(path.read_text(encoding="utf-8"))
        for group, values in tree["/**"]["ros__parameters"].items():
            for field in (field for field in values if f"{group}.{field}" in by):
                values[field] = moved(f"{group}.{field}", values[field], by[f"{group}.{field}"])
        path.write_text(yaml.safe_dump(tree), encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    change = parser.add_mutually_exclusive_group(required=True)
    change.add_argument("--draw", type=int, help="move every gain by 1 %%, each way as this seed picks")
    change.add_argument("--without", choices=REFLEXES, metavar="REFLEX", help=f"turn off: {', '.join(REFLEXES)}")
    change.add_argument("--set", metavar="NAME=VALUE", help="give one parameter another default")
    args, for_pytest = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(ROOT, f"{folder}/retuned", ignore=shutil.ignore_patterns(".*", "__pycache__")))
        if args.without:
            set_defaults(copy, REFLEXES[args.without].off)
        elif args.set:
            name, _, text = args.set.partition("=")
            set_defaults(copy, {name: files.from_text(name, text)})
        else:
            by = factors(args.draw)
            set_defaults(copy, {name: moved(name, SPECS[name].default, by[name]) for name in by})
            move_presets(copy, by)
        there = {"cwd": copy, "env": os.environ | {"PYTHONPATH": f"{copy}:{os.environ.get('PYTHONPATH', '')}"}}
        reference = subprocess.check_output([sys.executable, "-m", "nao_gait", "describe", "parameters"], **there)
        (copy / "docs/parameters.md").write_bytes(reference)  # as after any change of a default
        return subprocess.run([sys.executable, "-m", "pytest", *for_pytest], check=False, **there).returncode


if __name__ == "__main__":
    sys.exit(main())
