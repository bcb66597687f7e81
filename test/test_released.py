"""A program that was written for a release still runs.

data/released.txt has one offer in each line. At a release, add to it what `python test/test_released.py` prints.
"""

import argparse
import inspect
import pickle
import pkgutil
import re
import subprocess
import sys
from functools import reduce
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

import nao_gait
from nao_gait.parameters import SPECS, files
from nao_gait.sim.terrain import terrain
from nao_gait.tools import cli

ROOT = Path(nao_gait.__file__).parent.parent


def signature(thing):
    """As Python writes one, without types and with `=` alone for a default."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return ""
    plain = [p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...) for p in found]
    return str(inspect.Signature(plain)).replace("Ellipsis", "").replace(" ", "")


def python_offers():
    for path in sorted((ROOT / "nao_gait").rglob("*.py")):
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        if name.endswith(("__main__", ".launching")):  # the second needs launch
            continue
        for member, thing in vars(import_module(name)).items():
            if member.startswith("_"):
                continue
            if getattr(thing, "__module__", "") == name and callable(thing):
                yield f"python {name}:{member} {signature(thing)}"
                for own, method in vars(thing).items() if inspect.isclass(thing) else ():
                    if not own.startswith("_") and isinstance(method, property | classmethod | type(signature)):
                        yield f"python {name}:{member}.{own} {signature(getattr(thing, own))}"
            elif re.search(rf"^([A-Z_]+, )*{member}\b[^(=]* = ", path.read_text(encoding="utf-8"), re.M):
                yield f"python {name}:{member}"


def plain_offers():
    """Flags, parameters, and the fields of messages."""
    commands = argparse.ArgumentParser().add_subparsers()
    for module in cli._COMMANDS:
        module.register(commands.add_parser)
    for command, parser in commands.choices.items():
        for action in parser._actions:
            for flag in action.option_strings or [action.dest]:
                yield from (f"flag {command} {flag} {choice}".strip() for choice in ("", *(action.choices or ())))
    yield from (f"parameter {name}" for name in SPECS)
    for path in sorted([*ROOT.glob("msg/*.msg"), *ROOT.glob("action/*.action")]):
        for kind, field in re.findall(r"^([\w/\[\]]+) (\S+)", path.read_text(encoding="utf-8"), re.M):
            yield f"field {path.stem} {kind} {field}"


def released(*kinds):
    lines = (ROOT / "test/data/released.txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line.startswith(kinds)]


def accepts_old_calls(thing, old):
    """With the fewest and with all of the old arguments, by position and by name."""
    before = inspect.signature(eval(f"lambda {old[1:-1].replace('=', '=0')}: 0")).parameters.values()
    named = [p for p in before if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    try:
        for given in (named, [p for p in named if p.default is p.empty]):
            in_order = [p.name for p in given if p.kind is not p.KEYWORD_ONLY]
            by_name = {p.name: p.name for p in given if p.kind is p.KEYWORD_ONLY}
            bound = inspect.signature(thing).bind(*in_order, **by_name).arguments
            if any(bound.get(name) != name for name in in_order):
                return False
    except TypeError:
        return False
    return True


@pytest.mark.ros
def test_every_released_name_imports_and_takes_its_old_arguments():
    offers, broken = released("python"), []
    for _, name, *old in map(str.split, offers):
        module, _, path = name.partition(":")
        try:
            thing = reduce(getattr, path.split("."), import_module(module))
        except (ImportError, AttributeError):
            broken.append(f"{name} is gone")
        else:
            if old and not accepts_old_calls(thing, old[0]):
                broken.append(f"{name} took {old[0]}, and takes {signature(thing)}")
    assert len(offers) > 1000
    assert not broken


def test_every_released_flag_parameter_and_message_field_is_there():
    gone = set(released("flag", "parameter", "field")).difference(plain_offers())
    # These take combinations or files, so they list no choices, and each released one is tried instead.
    takes = {"--preset": files.load, "--world": lambda world: terrain(files.load(overrides={"sim.world": world}).sim)}
    for line in gone:
        flag, choice = line.split()[-2:]
        assert flag in takes, line
        takes[flag](choice)


def test_the_check_notices_a_changed_signature():
    assert accepts_old_calls(lambda a, b=0, c=0: 0, "(a,b=)")
    assert not any(accepts_old_calls(new, "(a,b=)") for new in (lambda a, b: 0, lambda b, a=0: 0, lambda a: 0))


def test_old_names_work_however_they_are_imported():
    program = """
import nao_gait
assert nao_gait.safety.supervisor.Supervisor is nao_gait.behaviour.supervisor.Supervisor
from nao_gait.gait import trim
from nao_gait.estimation.scene import *
import nao_gait.dynamics.planar
from nao_gait.balance.strategies import THESIS
from nao_gait.gait.lip.sequencer import Sequencer
assert isinstance(Sequencer(None).trim, trim.SpeedTrim) and Scene and THESIS and nao_gait.dynamics.planar.PlanarLeg
"""
    subprocess.run([sys.executable, "-c", program], check=True)
    assert pickle.loads(b"cnao_gait.gait.footing\nFoot\n.").__module__ == "nao_gait.gait.stance"


@pytest.mark.ros
def test_a_moved_module_still_runs_as_a_program():
    result = subprocess.run([sys.executable, "-m", "nao_gait.nodes.main", "--help"], capture_output=True, check=True)
    assert b"Run nodes of nao_gait" in result.stdout


def test_no_stub_stands_for_a_moved_module_and_each_has_a_new_home():
    from nao_gait.moved import MOVED

    present = {found.name for found in pkgutil.walk_packages([str(ROOT / "nao_gait")], "nao_gait.")}
    for old, new in MOVED.items():
        assert ":" in old or f"nao_gait.{old}" not in present
        assert find_spec(f"nao_gait.{new.partition(':')[0]}")


if __name__ == "__main__":
    print(*map(str.strip, [*python_offers(), *plain_offers()]), sep="\n")
