"""A short scorecard, which a worse walk fails; and the command tune."""

import pytest

from nao_gait import Velocity
from nao_gait.benchmarks.trials import measures, searches
from nao_gait.benchmarks.tuning.objective import Merits, Weights
from nao_gait.benchmarks.tuning.twin_start import suited_to_the_twin
from nao_gait.errors import UserError
from nao_gait.parameters import files
from nao_gait.reading.tree import read_values
from nao_gait.sim.twin import ALL, Fitted, Twin
from nao_gait.tools.cli import main

from rates import robots, sound
from support import ROOT

SAVED_WHOLE = ROOT / "test/data/parameters_saved_whole.yaml"


def on(build, preset="lola"):
    return files.load(preset, overrides={"sim.build": build})


@pytest.mark.parametrize(
    ("preset", "build", "direction", "least"),
    [
        sound(0.7, "lola", "nominal", Velocity(1.0), 0.5),
        ("lola", "nominal", Velocity(-1.0), 0.32),
        ("lola", "nominal", Velocity(y=1.0), 0.27),
        ("lola", "nominal", Velocity(yaw=1.0), 2.4),
        sound(0.5, "lola", "worn", Velocity(yaw=1.0), 2.07),  # a gyro that reads too much slows the turn
        ("lola", "worn", Velocity(1.0), 0.38),
        ("naoqi", "nominal", Velocity(1.0), 0.33),
        ("naoqi", "nominal", Velocity(yaw=1.0), 1.4),
    ],
)
@robots(slow=2)
def test_top_speeds(preset, build, direction, least, seed):
    assert searches.top_speed(on(build, preset), direction, seed) >= least


@pytest.mark.parametrize(("build", "least"), [("nominal", 0.69), ("worn", 0.62)])
@robots(slow=1)
def test_the_joystick_is_followed_without_a_fall(build, least, seed):
    rides = [measures.joystick(on(build), 3 * seed + ride) for ride in range(3)]
    assert not any(ride.fell for ride in rides)
    assert sum(ride.followed for ride in rides) / 3 >= least


@robots(slow=3)
def test_hard_landings_and_fast_turns_at_full_stick_do_not_fell_a_randomised_robot(seed):
    assert not measures.falls_at_full_stick(on("drawn"), seed)


@pytest.mark.parametrize(("build", "tiles", "up", "down"), [("nominal", 14, 10, 12), ("worn", 10, 6, 10)])
@robots(slow=1, sound=0.9)
def test_floors(build, tiles, up, down, seed):
    assert measures.crosses_tiles(on(build), tiles, seed)
    assert measures.walks_slope(on(build), up, seed)
    assert measures.walks_slope(on(build), -down, seed)


@pytest.mark.parametrize(("degrees", "crosses"), [(14, True), (-14, True), (30, False)])
@robots(slow=1, sound=0.9)
def test_a_ramp_with_both_its_edges(degrees, crosses, seed):
    assert measures.crosses_ramp(on("nominal"), degrees, seed) is crosses


def test_speed_that_falls_scores_less_than_a_sure_walk():
    assert Merits(1.3, 0.6, 1.0).score(Weights(1, 1, 0.2)) < Merits(0.9, 1.0, 1.0).score(Weights(1, 1, 0.2))


@pytest.mark.slow
def test_tune_writes_a_parameter_file_resumes_and_keeps_to_its_terms(tmp_path, capsys):
    pytest.importorskip("optuna")
    out = tmp_path / "50% mine?.yaml"
    tune = ["tune", "--robots", "1", "--out", str(out), "--set", "supervisor.fall_angle=0.7"]
    assert main([*tune, "--trials", "1"]) == main([*tune, "--trials", "2"]) == 0
    assert "1 of 2 trials are done" in capsys.readouterr().out
    assert files.load("lola", [out]).supervisor.fall_angle == 0.7
    assert main([*tune, "--speed", "3"]) == 2
    assert "was begun with weights" in capsys.readouterr().err

    out.write_text(edited := out.read_text() + "    arms.swing: false\n")
    assert main(tune) == 2
    assert out.read_text() == edited


def test_a_study_from_before_a_parameter_existed_goes_on(tmp_path):
    optuna = pytest.importorskip("optuna")
    from nao_gait.benchmarks.tuning.search import Search

    storage, weights = f"sqlite:///{tmp_path}/old.db", Weights(1.0, 1.0, 0.2)
    terms = {"weights": list(weights), "robots": 1, **files.load().values()}
    del terms["sim.start"]
    optuna.create_study(storage=storage, study_name="old", direction="maximize").set_user_attr("terms", terms)
    assert Search(files.load(), weights, 1, storage, "old", None).trials_done == 0
    with pytest.raises(UserError, match=r"begun with sim\.start at crouched"):
        Search(files.load(overrides={"sim.start": "slumped"}), weights, 1, storage, "old", None)


def test_a_study_of_the_first_release_goes_on_with_that_walk_but_not_against_the_users_own_values(tmp_path):
    optuna = pytest.importorskip("optuna")
    from nao_gait.benchmarks.tuning.search import Search

    storage, weights, saved = f"sqlite:///{tmp_path}/old.db", Weights(1.0, 1.0, 0.2), read_values(SAVED_WHOLE)
    terms = {"weights": list(weights), "robots": 1, **saved}
    optuna.create_study(storage=storage, study_name="old", direction="maximize").set_user_attr("terms", terms)
    start, released = Search(files.load(), weights, 1, storage, "old", None).start, files.load(layers=[SAVED_WHOLE])
    for group in ("gait", "limits", "reactive", "balance", "landing", "posture", "swing", "arms", "odometry"):
        assert getattr(start, group) == getattr(released, group)
    with pytest.raises(UserError, match=r"begun with limits\.forward at 0\.47"):
        Search(files.load(overrides={"limits.forward": 0.3}), weights, 1, storage, "old", None)
    with pytest.raises(UserError, match="that study was begun with"):
        Search(files.load("naoqi"), weights, 1, storage, "old", None, files.load("naoqi"))


def test_a_twins_study_of_the_second_release_goes_on(tmp_path):
    optuna = pytest.importorskip("optuna")
    from nao_gait.benchmarks.tuning.search import Search

    twin = Twin({"dead_time": Fitted(0.033, 0.0), f"servo_gain.{ALL}": Fitted(30.0, 0.0)})
    (path := tmp_path / "twin.yaml").write_text(twin.to_yaml())
    calibration = ROOT / "test/data/calibration_format_1.yaml"
    plain, weights, storage = files.load(), Weights(1.0, 1.0, 0.2), f"sqlite:///{tmp_path}/old.db"
    start = suited_to_the_twin(plain.updated({"sim.twin": str(path), "robot.calibration": str(calibration)}), plain)
    terms = {name: value for name, value in start.values().items() if "soft" not in name and "time_for" not in name}
    terms |= {"weights": list(weights), "robots": 1, "landing.lead": 0.057, "odometry.forward_scale": 1.04}
    terms["a twin and calibration whose checksum stood"] = "5896c97f"  # as 9a83df1 works it out
    optuna.create_study(storage=storage, study_name="old", direction="maximize").set_user_attr("terms", terms)
    begun = Search(start, weights, 1, storage, "old", None, plain).start
    assert (begun.balance.joint_delay, begun.odometry.forward_scale) == (start.balance.joint_delay, 1.04)
