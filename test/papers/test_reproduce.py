"""The papers' results, as `nao-gait reproduce` finds them."""

import numpy as np
import pytest

from nao_gait.model.dimensions import SSL_3D_LEG
from nao_gait.papers import hips, natural
from nao_gait.papers.approximate_ik import METHODS, foot_error
from nao_gait.tools.cli import main


@pytest.mark.parametrize(("walk", "yaw"), [("0.1 m forward", 3.87), ("0.1 m sideways", 4.95)])
def test_the_torso_yaws_only_when_it_leans(walk, yaw):
    plan = hips.walks()[walk]
    assert np.abs(hips.yaw_and_coupled_angle(plan, 0)).max() < 1e-9
    assert np.ptp(hips.yaw_and_coupled_angle(plan, 20)[:, 0]) == pytest.approx(yaw, abs=0.06)


def test_only_the_exact_method_leaves_the_swing_foot_in_its_place():
    cases = list(hips.poses(hips.walks()["60° turn"], 20))
    errors = [max(foot_error(solve(*c, SSL_3D_LEG), *c[1:], SSL_3D_LEG) for c in cases) for solve in METHODS.values()]
    fictive, iterated, bisector, exact = errors
    assert exact < 1e-9 < 1e-5 < iterated < fictive < bisector


@pytest.mark.slow
def test_stretched_knees_draw_less_current_in_a_slow_walk():
    high, low = (natural.walk("lola", 0.05, 3.0, None, ("gait.hip_height", height)) for height in (0.246, 0.233))
    assert np.abs(high.knee_currents).sum() < 0.9 * np.abs(low.knee_currents).sum()


@pytest.mark.slow
@pytest.mark.parametrize(("part", "text"), [("hips", "about 4"), ("pendulum", "-30.3"), ("balance", "34.6")])
def test_the_command_prints_its_tables_and_draws_its_figures(part, text, tmp_path, capsys):
    assert main(["reproduce", "--only", part, "--out", str(tmp_path)]) == 0
    assert text in capsys.readouterr().out
    assert text in (tmp_path / f"{part}.md").read_text(encoding="utf-8")
    assert list(tmp_path.glob("*.png"))


def test_lius_gait_walks_through_naoqis_delay_by_its_own_method():
    result = natural.walk("naoqi,liu2015", 0.09, 8.0, None)
    assert not result.fell
    assert result.speed > 0.06
