"""A generator from another package. Each test has a Python of its own, as registering cannot be undone."""

import os
import subprocess
import sys
from dataclasses import dataclass

import pytest

from nao_gait import ParameterError
from nao_gait.gait import GENERATORS, register_generator

from support import example


@pytest.fixture
def python(tmp_path):
    """With the manual's example installed, and a broken generator beside it."""
    example("bobbing.py", tmp_path)
    (info := tmp_path / "bobbing-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: bobbing\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[nao_gait.generators]\nbobbing = bobbing\nbroken = no_such_module\n")
    environment = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{os.environ.get('PYTHONPATH', '')}"}

    def run(*arguments):
        result = subprocess.run(
            [sys.executable, *arguments], env=environment, cwd=tmp_path, capture_output=True, text=True, check=False
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result

    return run


@pytest.mark.ros
def test_the_manuals_generator_walks_under_the_nodes_and_replays(python):
    options = ["--generator", "bobbing", "--set", "bobbing.depth=0.002", "--seconds", "6", "--record", "run.mcap"]
    result = python("-m", "nao_gait", "sim", "--processes", "separate", *options)
    assert "is now walking" in result.stdout
    assert "the generator broken (no_such_module) is left out" in result.stderr
    assert "commands are reproduced" in python("-m", "nao_gait", "replay", "run.mcap").stdout
    assert "commands differ" in python("-m", "nao_gait", "replay", "run.mcap", "--set", "bobbing.depth=0").stdout


def test_its_parameters_are_like_any_others_even_if_its_module_is_imported_first(python):
    program = """
import bobbing, pickle
from nao_gait.parameters import files
from nao_gait.benchmarks.tuning.objective import search_space
from nao_gait.tools.describe import parameter_reference
p = files.load(overrides={"gait.generator": "bobbing"})
deeper = p.updated({"bobbing.depth": 0.003}).updated({"gait.lean": p.gait.lean})
assert (p.bobbing.depth, deeper.bobbing.depth, p.posture.hip_pitch_kp) == (0.001, 0.003, 0.3)
assert p != deeper == pickle.loads(pickle.dumps(deeper))
assert "bobbing.depth" in search_space(p) and "`bobbing.depth`" in parameter_reference()
"""
    python("-c", program)


@dataclass(frozen=True)
class Undeclared:
    depth: float = 0.0


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("lip", {}, "exists already"),
        ("My gait", {}, "is no name"),
        ("limits", {"parameters": Undeclared}, "group 'limits' exists already"),
        ("mine", {"parameters": Undeclared}, "mine.depth has to be declared"),
        ("mine", {"tuned": ["depth"]}, "is no parameter"),
        ("mine", {"defaults": {"gait.lean": 9.0}}, "out of range"),
    ],
)
def test_a_bad_registration_is_refused_with_its_cause(name, options, cause):
    with pytest.raises(ParameterError, match=cause):
        register_generator(name, **options)(GENERATORS["reactive"])
    assert set(GENERATORS) == {"reactive", "lip", "natural"}
