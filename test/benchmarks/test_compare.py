"""The commands compare and bench, and their file of runs."""

import csv
import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from nao_gait import Velocity
from nao_gait.benchmarks import catalogue, runs
from nao_gait.benchmarks.parts import PARTS, Bench, flat
from nao_gait.benchmarks.trials import measures
from nao_gait.parameters import files
from nao_gait.sim.trials import Rig
from nao_gait.tools import bench
from nao_gait.tools.cli import main

from support import example

COMPARE = ["compare", "a.yaml", "b.yaml", "--figures", "cost", "--csv", "runs.csv", "--seeds"]


@pytest.fixture(autouse=True)
def _two_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.yaml").write_text("gait.lean: 0.1")
    (tmp_path / "b.yaml").write_text("gait.lean: 0.125")


@pytest.fixture
def made(monkeypatch):
    """The runs that were made. In place of a walk, their figure is the lean plus the seed."""
    made = []

    def trial(parameters, seed):
        made.append((parameters.gait.lean, seed))
        return parameters.gait.lean + seed

    monkeypatch.setattr(runs, "workers", ThreadPoolExecutor)
    monkeypatch.setattr("nao_gait.analysis.figures.save", lambda *_: None)
    for name in ("cost_of_transport", "uphill_deg"):
        monkeypatch.setitem(catalogue.FIGURES, name, replace(catalogue.FIGURES[name], trial=trial))
    return made


def rows(name="runs.csv"):
    with open(name, encoding="utf-8") as file:
        return [(row["variant"], row["figure"], int(row["seed"]), float(row["value"])) for row in csv.DictReader(file)]


def test_it_prints_each_mean_and_the_paired_difference_and_writes_a_row_for_each_run(made, capsys):
    assert main([*COMPARE, "3"]) == 0
    assert rows() == [
        (n, "cost_of_transport", s, v + s) for n, v in (("a.yaml", 0.1), ("b.yaml", 0.125)) for s in range(3)
    ]
    printed = capsys.readouterr()
    assert "b.yaml 1.125 -1.359 to 3.609 +0.025 +0.025 to +0.025" in " ".join(printed.out.split())
    assert "6/6" in printed.err


def test_it_runs_only_what_is_new_and_keeps_the_runs_of_a_file_that_has_changed(made, tmp_path, capsys):
    assert main([*COMPARE, "2"]) == main([*COMPARE, "3"]) == 0
    assert len(made) == len(set(made)) == 6
    before = rows()
    (tmp_path / "b.yaml").write_text("gait.lean: 0.2")
    assert main([*COMPARE, "3"]) == 0
    assert sorted(made[6:]) == [(0.2, 0), (0.2, 1), (0.2, 2)]
    assert "b.yaml have changed. The old runs are in runs-2.csv" in capsys.readouterr().err
    assert (rows("runs-2.csv"), rows()[3][3]) == (before, 0.2)

    assert main(["compare", "runs-2.csv:b.yaml", *COMPARE[2:], "3"]) == 0
    assert (len(made), "+0.075" in capsys.readouterr().out) == (9, True)
    assert main(["compare", "runs-2.csv:b.yaml", *COMPARE[2:], "4"]) == 2
    assert "no run of cost_of_transport with the seed 3" in capsys.readouterr().err


def test_it_goes_on_from_a_file_that_a_spreadsheet_has_saved(made, tmp_path):
    assert main([*COMPARE, "2"]) == 0
    before, text = rows(), (tmp_path / "runs.csv").read_text()
    saved = text.replace(",", ";").replace(";0.1", ";0,1").replace("\n", "\r\n")
    (tmp_path / "runs.csv").write_bytes(saved.encode("utf-8-sig"))
    assert main([*COMPARE, "2"]) == 0
    assert (rows(), len(made)) == (before, 4)


def test_presets_generators_values_and_files_of_one_name_are_variants(made, tmp_path):
    (tmp_path / "old").mkdir()
    for name in ("old/a.yaml", "=1+$1$.yaml"):
        (tmp_path / name).write_text("gait.lean: 0.05")
    words = ["a.yaml", "old/a.yaml", "=1+$1$.yaml", "naoqi,lip", "gait.lean=0.2", "reactive", "reactive"]
    assert main(["compare", *words, *COMPARE[3:], "1"]) == 0
    lip, usual = (files.load(overrides={"gait.generator": name}).gait.lean for name in ("lip", "reactive"))
    assert {name: value for name, *_, value in rows()} == {
        "a.yaml": 0.1, "old/a.yaml": 0.05, "./=1+$1$.yaml": 0.05, "naoqi,lip": lip, "gait.lean=0.2": 0.2,
        "reactive": usual, "reactive (2)": usual,
    }  # fmt: skip
    assert len(made) == 5


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["a.yaml"], "two variants"),
        (["a.yaml", "c.yaml"], "'c.yaml' is no file, no preset"),
        (["a.yaml", "gait.lean=9"], "out of range"),
        (["a.yaml", "b.yaml", "--figures", "cots_of_transport"], "the nearest is cost_of_transport"),
        (["a.yaml", "b.yaml", "--csv", "a.yaml"], "a.yaml is no file of runs"),
        (["a.yaml", "b.yaml", "--csv", "a.yaml/runs.csv"], "cannot write"),
        (["a.yaml", "b.yaml", "--plot", "b.yaml"], "no picture format"),
        (["a.yaml", "b.yaml", "--seeds", "1000000000"], "the limit is 100,000"),
        (["a.yaml", "b.yaml", "--seed", "-1"], "out of range"),
    ],
)
def test_bad_input_is_refused_before_any_run_and_no_file_is_lost(made, tmp_path, capsys, words, cause):
    assert main(["compare", *words]) == 2
    assert cause in capsys.readouterr().err
    assert (made, sorted(os.listdir()), (tmp_path / "a.yaml").read_text()) == (
        [],
        ["a.yaml", "b.yaml"],
        "gait.lean: 0.1",
    )


def test_bench_has_the_same_rows_and_says_at_least_at_the_end_of_a_search(made, tmp_path, capsys):
    words = ["--figures", "uphill", "--seed", "20", "--runs", "2", "--csv", "runs.csv", "--json", "b.json"]
    assert main(["bench", "--set", "gait.lean=0", *words]) == 0
    assert rows() == [(build, "uphill_deg", seed, seed) for build in ("nominal", "worn") for seed in (20, 21)]
    assert json.loads((tmp_path / "b.json").read_text()) == {"uphill_deg": {"nominal": 20.0, "worn": 20.0}}
    assert "at least 20 (mean at least 20.5, 14.15 to 26.85)" in capsys.readouterr().out
    assert (tmp_path / "runs.csv").read_text().count("at least") == 4


def test_every_part_of_bench_is_offered_and_starts_at_the_seed():
    assert PARTS.keys() == bench._PARTS.keys()
    for name in PARTS.keys() - {"deadlines", "failures"}:  # those import ROS
        assert min(cell.seeds[0] for cell in flat(PARTS[name](Bench(files.load(), 7)))) == 7


def test_a_copy_of_an_awake_robot_walks_as_that_robot_would():
    rigs = [Rig(files.load()).wake(), Rig.awake(files.load()), Rig.awake(files.load())]
    assert len({rig.run(0.5, Velocity(0.2)) for rig in rigs}) == 1


@pytest.mark.slow
def test_bench_prints_a_table_and_writes_json(tmp_path, capsys):
    assert main(["bench", "--generator", "lip", "--figures", "cost", "--runs", "1", "--json", "b.json"]) == 0
    cost = json.loads((tmp_path / "b.json").read_text())["cost_of_transport"]
    assert 1 < cost["nominal"] < cost["worn"] < 50
    assert f"{cost['worn']:.4g}" in capsys.readouterr().out
    assert main(["bench", "--figures", "colour"]) == 2


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_generator_of_a_users_package_is_compared_in_physics_across_an_interruption(tmp_path, ending):
    example("bobbing.py", tmp_path)
    (installed := tmp_path / "bobbing-1.dist-info").mkdir()
    (installed / "METADATA").write_text("Metadata-Version: 2.1\nName: bobbing\nVersion: 1\n")
    (installed / "entry_points.txt").write_text("[nao_gait.generators]\nbobbing = bobbing\n")
    command = [sys.executable, "-m", "nao_gait", *COMPARE[:2], "bobbing", *COMPARE[3:], "3"]
    options = {"env": os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}, "text": True}
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job ignores it
    with subprocess.Popen(command, stderr=subprocess.PIPE, **options) as first:
        while first.poll() is None and not ((tmp_path / "runs.csv").exists() and rows()):
            time.sleep(0.02)
        first.send_signal(ending)
        assert "Traceback" not in first.stderr.read()  # which ends once the workers have ended too
    assert 0 < len(early := rows()) < 6
    second = subprocess.run(command, capture_output=True, check=True, **options)
    assert f"{len(early)} of 6 runs are in runs.csv already" in second.stderr
    assert set(early) < set(rows())
    assert rows()[1] == ("a.yaml", "cost_of_transport", 1, measures.cost_of_transport(files.load(layers=["a.yaml"]), 1))
    assert [row[0] for row in rows()[3:]] == ["bobbing"] * 3
    assert (tmp_path / "runs.png").stat().st_size > 10_000
