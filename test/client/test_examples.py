"""The examples, and the programs in the manual, run as they stand."""

import re
import runpy

import pytest

from nao_gait import Nao

from support import ROOT

PAGES = [
    "README.md",
    *(
        f"docs/{name}.md"
        for name in ("animations", "first-program", "gaits", "learning", "senses", "upper-body", "usage")
    ),
]


def run(name):
    return runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")["nao"]


@pytest.mark.slow
def test_the_patrol_goes_round_the_box_in_twenty_lines(capsys):
    nao = run("patrol.py")
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == ["arrived"] * 5
    assert (nao.mode, nao.true_pose.point.length < 0.6) == ("limp", True)
    assert len((ROOT / "examples/patrol.py").read_text().splitlines()) <= 20


@pytest.mark.slow
def test_the_sonars_lead_out_of_the_maze():
    assert run("maze.py").true_pose[:2] == pytest.approx((2.2, -1.1), abs=0.45)


def test_a_policy_from_the_environment_runs_on_a_robot(capsys):
    run("policy.py")
    score, outcome = capsys.readouterr().out.splitlines()
    assert (float(score.split()[-1]) > 200.0, outcome) == (True, "arrived")


@pytest.mark.failing_stage
def test_the_guard_crouches_the_robot_when_a_policy_fails(tmp_path):
    (policy := tmp_path / "policy.py").write_text(
        "def policy(seen):\n    return [float('nan') if seen[16] > 0.05 else 0.0] * 11\n"
    )
    with Nao.simulated(policy=policy) as nao:
        nao.wake()
        walk = nao.walk_to(1.0)
        nao.sleep(5.0)
        assert (walk.outcome, nao.mode) == ("failed", "limp")
        assert "11 finite numbers" in walk.reason


@pytest.mark.parametrize("page", [PAGES[0], *(pytest.param(page, marks=pytest.mark.slow) for page in PAGES[1:])])
def test_each_program_in_the_manual_runs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8")
    for name, content in re.findall(r"```yaml\n# (\S+\.yaml)\n(.*?)```", text, re.DOTALL):
        (tmp_path / name).write_text(content)
    programs = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert programs
    for program in programs:
        exec(program, {})
        assert capsys.readouterr().out
