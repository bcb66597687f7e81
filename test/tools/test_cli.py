import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

from nao_gait.model.joints import JOINT_NAMES
from nao_gait.ros.base.graph import discovery_environment
from nao_gait.sim.power import Power
from nao_gait.tools.cli import main

from rates import slow_but
from support import ROOT


def run_sim(tmp_path, *arguments):
    assert main(["sim", "--out", str(tmp_path), *arguments]) == 0
    return json.loads((tmp_path / "summary.json").read_text())


@pytest.mark.ros
def test_the_tour_under_the_nodes_is_the_tour_through_walker(tmp_path):
    nodes, walker = run_sim(tmp_path), run_sim(tmp_path, "--no-ros")
    assert (nodes.pop("ros"), walker.pop("ros")) == (True, False)
    assert nodes == pytest.approx(walker, abs=1e-6)
    assert not nodes["fell"]
    assert nodes["distance_m"] > 1.5
    assert (nodes["final_mode"], nodes["cut_short"]) == ("limp", "")


def test_the_seed_decides_the_run_and_seconds_cuts_it_short(tmp_path):
    first, again, other = (run_sim(tmp_path, "--no-ros", "--seconds", "4", "--seed", seed) for seed in "112")
    assert first == again
    assert first["distance_m"] != other["distance_m"]
    assert first["seconds"] == pytest.approx(4, abs=0.012)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("generator", "rows", "walked", "away"),
    [("reactive", "3,0.1,0\n1,0,0\n3,-0.1,0", 0.6, 0.0), ("lip", "5,0.1,0", 0.5, 0.5), ("reactive", "4,0,1", 0.0, 0.0)],
)
def test_sim_tells_the_way_without_the_sway(tmp_path, capsys, generator, rows, walked, away):
    (path := tmp_path / "go.csv").write_text(f"seconds,x,yaw\n{rows}\n")
    summary = run_sim(tmp_path, "--no-ros", "--build", "nominal", "--generator", generator, "--scenario", str(path))
    said = re.search(r"walked (\S+) m in .* ended (\S+) m from its start", capsys.readouterr().out).groups()
    assert list(map(float, said)) == pytest.approx([walked, away], abs=0.08)
    assert float(said[1]) == pytest.approx(np.hypot(summary["final_x_m"], summary["final_y_m"]), abs=0.03)
    assert summary["distance_m"] > walked + 0.3


@pytest.mark.slow
def test_the_get_up_scenario_falls_once_and_ends_well(tmp_path, capsys):
    assert main(["sim", "--no-ros", "--scenario", "get-up", "--out", str(tmp_path)]) == 0
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["fell"], summary["down"], summary["final_mode"]) == (True, False, "limp")
    assert "The robot got up." in capsys.readouterr().out
    assert len(list(tmp_path.glob("fall_*.mcap"))) == 1


def test_a_run_that_heat_cuts_short_says_so_and_fails(tmp_path, capsys):
    hot = ["--set", "supervisor.rest_temperature=50", "--set", "supervisor.slow_temperature=50"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Power, "update", lambda self, dt, *_: self.temperatures.__iadd__(3.0 * dt))
        assert main(["sim", "--no-ros", "--out", str(tmp_path), *hot]) == 1
    summary, said = json.loads((tmp_path / "summary.json").read_text()), capsys.readouterr().out
    assert re.fullmatch(r"it sat down at \S+ s: a joint is at 5\d °C and has to cool", summary["cut_short"])
    assert f"DID NOT FINISH ({summary['cut_short']})" in said
    assert (summary["fell"], summary["final_mode"], "stayed upright" in said) == (False, "limp", False)


def test_view_without_a_display_says_so(tmp_path):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-m", "nao_gait", "sim", "--no-ros", "--view", "--seconds", "0.1", "--out", tmp_path]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert "No display" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--params", "absent.yaml"], "absent.yaml: No such file"),
        (["--set", "gait.lean=20"], "gait.lean: 20.0 is out of range"),
        (["--set", "landing.enabled=maybe"], "use true, false"),
        (["--seed", "-1"], "sim.seed: -1 is out of range"),
        (["--preset", "lola,naoqi"], "contradict each other"),
        (["--external", "robot"], "it holds the guard"),
        (["--external", "landing"], "there is no such stage; use state_estimator"),
        (["--external", "leg_ik", "--no-ros"], "an external stage needs the ROS nodes"),
        (["--out", "/dev/null/here"], "cannot write"),
        pytest.param(["--namespace", "my robot"], "is no ROS namespace", marks=pytest.mark.ros),
    ],
)
def test_bad_input_is_named_without_a_traceback(tmp_path, capsys, arguments, message):
    assert main(["sim", "--out", str(tmp_path), *arguments]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.slow
def test_a_built_wheel_walks_outside_the_checkout_without_ros(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "install", "log", "*.egg-info"))
    pip = [sys.executable, "-m", "pip", "-q"]
    subprocess.run([*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, source], check=True)
    subprocess.run([*pip, "install", "--no-deps", "--target", site, *tmp_path.glob("*.whl")], check=True)
    shutil.rmtree(source)
    result = subprocess.run(
        [sys.executable, site / "bin/nao-gait", "sim", "--seconds", "6", "--preset", "naoqi"],
        cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(site)}, capture_output=True, text=True, check=True,
    )  # fmt: skip
    summary = json.loads((tmp_path / "sim_run/summary.json").read_text())
    assert "without ROS" in result.stdout
    assert (summary["ros"], summary["fell"]) == (False, False)
    assert summary["final_x_m"] > 0.2


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, "LOCALHOST"),
        ({"ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET"}, "SUBNET"),
        ({"ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET", "ROS_DISTRO": "jazzy"}, "LOCALHOST"),
        ({"ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET", "ROS_DISTRO": "jazzy", "NAO_GAIT_SUBNET": "1"}, "SUBNET"),
        ({"ROS_DISTRO": "humble"}, "1"),
    ],
)
def test_the_nodes_stay_on_this_computer_unless_the_user_has_chosen(monkeypatch, variables, expected):
    monkeypatch.setattr(os, "environ", variables)
    assert list(discovery_environment().values()) == [expected]


@pytest.mark.parametrize("generator", slow_but([0], ["reactive", "lip", "natural"]))
def test_plan_draws_a_gait_and_exports_its_joints(tmp_path, generator, capsys):
    assert main(["plan", "--generator", generator, "--to", "0.2", "0", "0.3", "--out", str(tmp_path)]) == 0
    table = np.genfromtxt(tmp_path / "joints.csv", delimiter=",", names=True)
    assert table.dtype.names == ("time", *JOINT_NAMES)
    assert np.diff(table["time"]) == pytest.approx(0.012)
    assert np.ptp(table["LKneePitch"]) > 0.2
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")
    moved = re.search(r"by (\S+) m, (\S+) m, (\S+) rad", capsys.readouterr().out).groups()
    assert list(map(float, moved)) == pytest.approx([0.2, 0, 0.3], abs=0.035)


@pytest.mark.parametrize(
    ("row", "code", "message"),
    [
        ("right,0.03,-0.1,0", 0, "steps in"),
        ("right,0,0,0", 2, "line 3: the step collides"),
        ("right,far,0,0", 2, "line 3"),
    ],
)
def test_plan_takes_a_footstep_file(tmp_path, capsys, row, code, message):
    (path := tmp_path / r"$\steps$.csv").write_text(f"side,x,y,yaw\nleft,0.03,0.1,0\n{row}\n")
    assert main(["plan", "--footsteps", str(path), "--out", str(tmp_path)]) == code
    assert message in "".join(capsys.readouterr())


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("left,0.04,0.05\nright,0.08,-0.05", "line 3: the step collides .* in the other sole's frame"),
        ("left,0.02,0.1\n\n# again\nleft,0.02,0.1", "line 6: the step moves the same foot"),
        ("left,0.02,0.1\nright,0.3,-0.1", "line 4: the step is out of .* in the other sole's frame"),
        ("left,0,0.1\nright,0,-0.1\n" * 101, "line 203: the step is one too many"),
        ("", "the list holds no steps"),
    ],
    ids=["world frame", "same foot", "too far", "too many", "none"],
)
def test_a_refused_footstep_is_named_by_file_and_line(tmp_path, capsys, rows, message):
    (path := tmp_path / "steps.csv").write_text(f"My steps\nside,x,y\n{rows}\n")
    assert main(["plan", "--footsteps", str(path), "--out", str(tmp_path)]) == 2
    assert re.search(f"steps.csv: {message}", capsys.readouterr().err)
