"""./run's decisions. The slow steps themselves are what CI starts with."""

import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT

# Stands in for the two slow steps: notes that each was asked for, and leaves its product.
STEPS = """
import os, sys
def _step(name, product):
    print(name, file=sys.stderr)
    product.mkdir(parents=True, exist_ok=True)
    if os.environ.get("BREAK") == name:
        raise KeyboardInterrupt
def make_venv(layout): _step("venv", layout.python)
def build_interfaces(layout): _step("build", layout.install)
"""


def checkout(path, real_steps=False):
    for name in ("bootstrap", "msg"):
        shutil.copytree(ROOT / name, path / name)
    shutil.copy(ROOT / "run", path)
    if not real_steps:
        (path / "bootstrap/steps.py").write_text(STEPS)
    return path


def run(path, *command, cwd=None, **variables):
    environment = {name: value for name, value in os.environ.items() if "ROS_" not in name + "_"} | variables
    return subprocess.run(
        [path / "run", *command], cwd=cwd, env=environment, capture_output=True, text=True, check=False
    )


def steps(path, **variables):
    return run(path, "true", **variables).stderr.split()


def test_only_what_changed_is_redone(tmp_path):
    root = checkout(tmp_path)
    assert (steps(root), steps(root)) == (["venv", "build"], [])
    (root / "msg/New.msg").write_text("bool flag")
    assert steps(root) == ["build"]
    (root / "bootstrap/pinned.txt").write_text("numpy")
    assert steps(root) == ["venv", "build"]


@pytest.mark.parametrize(("broken", "redone"), [("venv", ["venv", "build"]), ("build", ["build"])])
def test_an_interrupted_step_is_done_again(tmp_path, broken, redone):
    root = checkout(tmp_path)
    assert run(root, "true", BREAK=broken).returncode == 130
    assert steps(root) == redone


def test_a_sourced_ros_gets_an_environment_of_its_own(tmp_path):
    result = run(
        checkout(tmp_path), "printenv", "AMENT_PREFIX_PATH", ROS_DISTRO="jazzy", AMENT_PREFIX_PATH="/opt/jazzy"
    )
    assert result.stdout == f"{tmp_path}/.run/jazzy/workspace/install:/opt/jazzy\n"


def test_odd_paths_and_arguments_stay_text(tmp_path):
    root, script = checkout(tmp_path / "my $(robot)'s walk"), 'pwd; echo "$1"; echo "$PYTHONPATH"; exit 7'
    result = run(root, "sh", "-c", script, "-", "a  b", cwd=tmp_path, XDG_CACHE_HOME=str(tmp_path / "cache"))
    directory, argument, python_path = result.stdout.splitlines()
    assert (directory, argument, python_path.split(":")[0], result.returncode) == (str(tmp_path), "a  b", str(root), 7)
    assert (tmp_path / "cache/nao_gait").is_dir()


def test_ros_stays_on_this_computer_unless_the_user_chooses(tmp_path):
    root, name = checkout(tmp_path), "ROS_AUTOMATIC_DISCOVERY_RANGE"
    assert run(root, "printenv", name).stdout == "LOCALHOST\n"
    assert run(root, "printenv", name, **{name: "OFF"}).stdout == "OFF\n"


@pytest.mark.parametrize(("chosen", "expected"), [({}, "1\n"), ({"NAO_GAIT_SUBNET": "1"}, "0\n")])
def test_sourcing_humble_is_no_choice_to_open_ros_to_the_network(tmp_path, chosen, expected):
    sourced = {"ROS_DISTRO": "humble", "AMENT_PREFIX_PATH": "/opt/humble", "ROS_LOCALHOST_ONLY": "0"}
    assert run(checkout(tmp_path), "printenv", "ROS_LOCALHOST_ONLY", **sourced, **chosen).stdout == expected


def test_missing_prerequisites_are_named(tmp_path):
    root, tools = checkout(tmp_path / "checkout", real_steps=True), tmp_path / "bin"
    tools.mkdir()
    for name in ("bash", "dirname", "readlink", "make"):
        (tools / name).symlink_to(shutil.which(name))
    assert "python3 is missing" in run(root, "true", PATH=str(tools)).stderr
    (tools / "python3").symlink_to(os.path.realpath(sys.executable))
    assert "apt install cmake gcc g++" in run(root, "true", PATH=str(tools)).stderr


def test_another_ros_gets_its_own_environment_and_none_of_the_firsts(tmp_path):
    root = checkout(tmp_path)
    inner = run(root, "env", "NAO_GAIT_ROS=jazzy", str(root / "run"), "printenv", "AMENT_PREFIX_PATH", NAO_GAIT_ROS="")
    assert inner.stdout.startswith(f"{root}/.run/wheels-jazzy/workspace/install:")
    assert f"{root}/.run/wheels/" not in inner.stdout
    assert "Use kilted or jazzy" in run(root, "true", NAO_GAIT_ROS="foxy").stderr
    assert "is sourced" in run(root, "true", NAO_GAIT_ROS="jazzy", ROS_DISTRO="humble", AMENT_PREFIX_PATH="/x").stderr
