"""Where the package's own files lie, and where it leaves new ones."""

from __future__ import annotations

import os
import shlex
import sys
from importlib.metadata import distributions
from itertools import count
from pathlib import Path
from typing import BinaryIO
from xml.etree import ElementTree

_PACKAGE = Path(__file__).absolute().parent
PREFIX_VARIABLE = "NAO_GAIT_PROCESS_PREFIX"  # a command under which the suite's other processes run


def folder(name: str, in_checkout: str = "") -> Path:
    """Installed, it lies inside the package; in a checkout, beside it."""
    return _PACKAGE / name if (_PACKAGE / name).is_dir() else _PACKAGE.parent / (in_checkout or name)


def version() -> str:
    """From package.xml: pip copies it into its own records, a checkout has it beside us, and colcon under share/."""
    for installed in distributions(name="nao_gait", path=[str(_PACKAGE.parent)]):
        if not (_PACKAGE.parent / "package.xml").is_file():  # else it is left from an earlier build in the checkout
            return installed.version
    for place in (_PACKAGE.parent, *(prefix / "share/nao_gait" for prefix in _PACKAGE.parents)):
        if (manifest := place / "package.xml").is_file():
            return ElementTree.parse(manifest).findtext("version", "unknown")
    return "unknown"


def user_folder() -> Path:
    return Path(os.environ.get("ROS_HOME") or Path.home() / ".ros") / "nao_gait"


def open_new(path: Path) -> BinaryIO:
    """Where the name is taken, the file gets a number. Raises OSError."""
    path.parent.mkdir(parents=True, exist_ok=True)
    for number in count(1):
        try:
            return (path.with_name(f"{path.stem}-{number}{path.suffix}") if number > 1 else path).open("xb")
        except FileExistsError:
            continue
    raise AssertionError


def write_whole(path: Path, content: bytes) -> None:
    """Whole or not at all, so that a full disk does not cost the file that was there. Raises OSError."""
    partial = path.with_name(path.name + ".partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_new(path: Path, content: bytes) -> Path:
    """As `write_whole`, under the name that `open_new` gives it."""
    with open_new(path) as reserved:
        path = Path(reserved.name)
    try:
        write_whole(path, content)
    except OSError:
        path.unlink()
        raise
    return path


def module_command(name: str) -> list[str]:
    """As `python -m`, which would also import a stray `random.py` from the user's folder."""
    code = f"import sys; sys.path[0] = sys.argv.pop(1); from {name} import main; sys.exit(main())"
    return [*shlex.split(os.environ.get(PREFIX_VARIABLE, "")), sys.executable, "-c", code, str(_PACKAGE.parent)]
