"""Tells whether a stored run would come out the same today."""

from __future__ import annotations

import sys
from base64 import b32encode
from functools import cache
from hashlib import sha256
from pathlib import Path

from nao_gait.gait.registry import GENERATORS
from nao_gait.parameters import Parameters
from nao_gait.sim.engine import mujoco

_PACKAGE = Path(__file__).parent.parent
_IDLE = ("tools", "manual", "retired")  # no run depends on these


def fingerprint(parameters: Parameters) -> str:
    """Of the parameters, the files that they name, the code and the simulator. The seed is no part of it."""
    digest = sha256(repr((parameters.updated({"sim.seed": 0}).values(), mujoco.__version__)).encode())
    for path in filter(None, (parameters.sim.twin, parameters.robot.calibration)):
        digest.update(Path(path).read_bytes())
    for package in ("nao_gait", GENERATORS[parameters.gait.generator].__module__.partition(".")[0]):
        digest.update(_source(package))
    return b32encode(digest.digest())[:10].decode().lower()


@cache
def _source(package: str) -> bytes:
    """Of a generator's own package, or of ours."""
    path = Path(getattr(sys.modules[package], "__file__", None) or "")
    paths = sorted(path.parent.rglob("*.py")) if path.name == "__init__.py" else [path] * path.is_file()
    used = [path for path in paths if not any(_PACKAGE / idle in path.parents for idle in _IDLE)]
    return sha256(b"".join(path.read_bytes() for path in used)).digest()
