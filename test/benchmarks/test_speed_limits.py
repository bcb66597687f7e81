"""Tuning on a twin."""

import pytest

from nao_gait.benchmarks.tuning import speed_limits
from nao_gait.benchmarks.tuning.objective import Weights, search_space
from nao_gait.benchmarks.tuning.twin_start import suited_to_the_twin
from nao_gait.errors import UserError
from nao_gait.parameters import files
from nao_gait.sim.twin import Fitted, Twin
from nao_gait.tools.cli import main


class InTurn:
    map = staticmethod(map)


def twin_file(folder, dead_time):
    values = {"dead_time": dead_time, "servo_gain.all": 50.0, "gear_efficiency.all": 0.68, "play.all": 0.005}
    (path := folder / "twin.yaml").write_text(Twin({n: Fitted(v, 0.03 * v) for n, v in values.items()}).to_yaml())
    return path


def test_the_limits_are_the_margin_below_what_every_robot_stands_alone_and_in_a_mix(monkeypatch):
    def straight_run(parameters, direction, seed):
        p = parameters.limits
        if direction.x > 0:
            return None if p.forward > (0.41 if seed % 3 == 0 else 0.55) else p.forward
        return min(p.sideways, 0.2) if direction.y else p.turn if direction.yaw else p.backward

    monkeypatch.setattr(speed_limits, "straight_run", straight_run)
    monkeypatch.setattr(speed_limits, "survives_full_stick", lambda p, seed: seed % 5 > 0 or p.limits.turn < 2.7)
    found = speed_limits.safe_limits(files.load(overrides={"limits.braking": 0.5}), 4, 0.2, InTurn())
    assert (found.edges["limits.forward"], found.edges["limits.turn"], found.falls) == (0.352, 2.64, 0)
    assert found.values["limits.forward"] == found.speeds["limits.forward"] == 0.282
    assert found.values["limits.braking"] == 0.352
    assert found.values["limits.backward_acceleration"] < 0.75 * files.load().limits.backward_acceleration
    assert found.edges["limits.sideways"] == 0.176  # no more than makes the robots faster

    # They fall at the limit that the margin leaves, although not at a higher one.
    monkeypatch.setattr(
        speed_limits, "straight_run", lambda p, *run: None if p.limits.forward == 0.282 else straight_run(p, *run)
    )
    assert speed_limits.safe_limits(files.load(), 4, 0.2, InTurn()).values["limits.forward"] == 0.248

    monkeypatch.setattr(speed_limits, "survives_full_stick", lambda *_: False)
    assert speed_limits.safe_limits(files.load(), 4, 0.2, InTurn()).falls == 8


@pytest.mark.parametrize(("dead_time", "later"), [(0.026, 0.0), (0.06, 0.036)])
def test_a_late_twin_moves_the_delays_that_the_user_has_not_set(tmp_path, dead_time, later):
    mine = files.load(overrides={"sim.twin": str(twin_file(tmp_path, dead_time)), "estimator.servo_softness": 1.3})
    start = suited_to_the_twin(mine, files.load())
    assert start.balance.joint_delay == pytest.approx(mine.balance.joint_delay + later, abs=5e-4 * bool(later))
    assert start.estimator.servo_softness == 1.3
    with pytest.raises(UserError, match="recorded through lola"):
        suited_to_the_twin(mine, files.load("naoqi"))


@pytest.mark.slow
def test_tune_writes_limits_for_the_real_robot_and_notices_another_twin_of_the_same_name(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(speed_limits, "_LEVELS", 4)  # for time
    pytest.importorskip("optuna")
    twin, out = twin_file(tmp_path, 0.08), tmp_path / "tuned.yaml"
    tune = ["tune", "--twin", str(twin), "--robots", "1", "--trials", "1", "--margin", "15", "--out", str(out)]
    assert main(tune) == 0
    assert "15 % below" in capsys.readouterr().out
    assert "15 % below" in out.read_text()
    tuned, cautious = files.load_for("lola", None, [out], {}), files.load_for("lola", None, [], {})
    assert (tuned.sim.twin, tuned.balance.joint_delay) == ("", round(cautious.balance.joint_delay + 0.056, 3))
    assert cautious.limits.forward != tuned.limits.forward < files.load().limits.forward
    assert speed_limits.survives_full_stick(tuned.updated({"sim.twin": str(twin)}), seed=9001)

    twin_file(tmp_path, 0.03)
    assert main(tune) == 2
    assert "that study was begun with a twin" in capsys.readouterr().err


@pytest.mark.parametrize("link", files.LINKS)
def test_no_search_goes_above_the_default_limits(link, monkeypatch):
    monkeypatch.setattr(speed_limits, "straight_run", lambda p, direction, seed: sum(vars(p.limits).values()))
    monkeypatch.setattr(speed_limits, "survives_full_stick", lambda *_: True)
    usual, bold = files.load(link).values(), files.load(link, overrides={"limits.forward": 0.6, "limits.braking": 2.0})
    found = speed_limits.safe_limits(bold, 1, 0.0, InTurn())
    assert found.values == {name: usual[name] for name in found.values}
    assert speed_limits.is_highest("limits.forward", found.edges["limits.forward"])
    assert all(high <= usual[name] for name, (_, high) in search_space(bold).items() if name.startswith("limits."))


def test_a_winner_at_the_end_of_a_range_is_named(tmp_path):
    pytest.importorskip("optuna")
    from nao_gait.benchmarks.tuning.search import Search

    search = Search(files.load(), Weights(1.0, 1.0, 0.2), 1, f"sqlite:///{tmp_path}/study.db", "study", None)
    assert search.at_an_end({"limits.forward": 0.539, "gait.lean": 0.15}) == [
        "limits.forward is 0.539, at the upper end of the range searched, 0.4692 to 0.54."
    ]
