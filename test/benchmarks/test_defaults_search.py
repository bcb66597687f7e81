"""`tune --defaults`."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from nao_gait import Parameters
from nao_gait.benchmarks.tuning import defaults
from nao_gait.benchmarks.tuning.objective import Weights
from nao_gait.benchmarks.tuning.ordeals import Marks, marks_on
from nao_gait.errors import UserError
from nao_gait.parameters import SPECS

NAMES = ["balance.band_ahead", "balance.step_gain", "balance.hip_torque"]


def test_without_a_pattern_it_varies_every_number_of_the_walk_and_raises_no_limit():
    space = defaults.space_of(Parameters(), [])
    assert {"balance.band_ahead", "reactive.lift", "posture.knee_kd", "landing.damping"} <= space.keys()
    assert not any(SPECS[name].gone or name.startswith(("lip.", "sim.")) for name in space)
    assert space["limits.forward"][1] == Parameters().limits.forward
    with pytest.raises(UserError, match="matches no number"):
        defaults.space_of(Parameters(), ["balanse.*"])


def test_it_climbs_leaves_out_what_does_nothing_and_goes_on_where_it_was(tmp_path, monkeypatch):
    def hill(start, changes, seed):
        p = start.updated(changes).balance
        return Marks(*[1.0 - abs(p.band_ahead - 0.07) - 0.1 * abs(p.step_gain - 1.6)] * 8)

    monkeypatch.setattr(defaults, "marks_on", hill)
    monkeypatch.setattr(defaults, "_plain_marks", lambda start, seed: hill(start, {}, seed))

    def search(name, *stops):
        for trials in stops:
            found = defaults.DefaultsSearch(
                Parameters(), Weights(1, 1, 0), 1, f"sqlite:///{tmp_path}/s.db", name, pool, NAMES
            )
            found.run(trials, bool)
        return found

    with ThreadPoolExecutor(1) as pool:
        whole, resumed = search("whole", 84), search("resumed", 28, 84)
        assert whole.without_effect == ["balance.hip_torque"]
        assert whole.validated() == resumed.validated()
        assert whole.validated()[1].values == pytest.approx({NAMES[0]: 0.07, NAMES[1]: 1.6}, rel=0.1)


@pytest.mark.slow
def test_the_ordeals_tell_a_walk_without_recovery_steps_from_ours():
    ours, stiff = (
        [marks_on(Parameters(), changes, seed).robustness for seed in range(2)]
        for changes in ({}, {"balance.stepping": False})
    )
    assert sum(ours) > sum(stiff)


@pytest.mark.slow
def test_the_marks_reward_a_cooler_walk():
    calm, brisk = (marks_on(Parameters(), {"calm.share": share}, 0).coolness for share in (1.0, 0.0))
    assert calm > 1.1 * brisk
