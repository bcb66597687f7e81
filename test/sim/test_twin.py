"""A twin's file, and the robots that are made from it."""

import json

import numpy as np
import pytest

from nao_gait import ParameterError, Velocity
from nao_gait.calibration.file import Calibration
from nao_gait.parameters import files
from nao_gait.sim.build import Build
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.trials import Rig
from nao_gait.sim.twin import Fitted, Twin
from nao_gait.tools.cli import main
from nao_gait.virtual.body import Body

VALUES = {
    "dead_time": Fitted(0.05, 0.002),
    "servo_gain.all": Fitted(40.0, 3.0),
    "servo_gain.LKneePitch": Fitted(30.0, 5.0),
    "play.all": Fitted(0.004, 0.001),
    "play.RAnkleRoll": Fitted(0.02, 0.001),
    "rotor_inertia": Fitted(4e-7, 5e-8),
    "gear_friction": Fitted(0.004, 0.001),
    "gyro_scale.z": Fitted(1.1, 0.0),
}


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "twin.yaml").write_text(Twin(VALUES).to_yaml(), encoding="utf-8")
    return path


def build_of(path, kind, seed=0):
    return Build.from_parameters(files.load(overrides={"sim.twin": str(path), "sim.build": kind, "sim.seed": seed}).sim)


def test_the_file_gives_back_what_was_written(path):
    assert Twin.load(path) == Twin(VALUES)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("limits.forward: 0.2", "this is no twin"),
        ("nao_gait_twin: 2", "upgrade"),
        ("nao_gait_twin: 1\ndead_time: 36", "is it in ms"),
        ("nao_gait_twin: 1\nplay: {LKnee: 0.01}", "the nearest is 'play.LKneePitch'"),
        ("nao_gait_twin: 1\nload: {value: 0.1, uncertainty: -1}", "load.uncertainty: -1 is out of range"),
        ("nao_gait_twin: 1\nload: {uncertainty: 0.1}", "no value"),
        ("nao_gait_twin: 1\nlink: wifi", "lola, naoqi"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(tmp_path, text, message):
    (path := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(ParameterError, match=f"mine.yaml: .*{message}"):
        Twin.load(path)


@pytest.mark.parametrize("command", [["sim"], ["serve", "lola"], ["bench"], ["tune"], ["up", "--robot", "sim"]])
def test_each_command_refuses_a_missing_twin_before_it_starts(command, tmp_path, capsys):
    assert main([*command, "--twin", str(tmp_path / "none.yaml")]) == 2
    assert "none.yaml" in capsys.readouterr().err


def test_the_nominal_twin_has_each_joints_own_values_in_its_physics(path):
    build = build_of(path, "nominal")
    assert (build.dead_time, build.gyro_scale, build.gear_efficiency) == (0.05, (1.0, 1.0, 1.1), Build.gear_efficiency)
    model = Simulation(build).model
    assert [model.actuator(f"{side}KneePitch").gainprm[0] for side in "LR"] == pytest.approx([30.0, 40.0])
    assert [model.joint(f"{side}AnkleRollPlay").range[1] for side in "LR"] == pytest.approx([0.004, 0.02])


def test_drawn_twins_scatter_by_the_uncertainty_and_what_is_not_known_scatters_as_in_any_robot(path):
    twin = Twin.load(path)
    drawn = [twin.drawn("drawn", seed) for seed in range(400)]
    for name, (value, uncertainty) in VALUES.items():
        values = [each[name] for each in drawn]
        assert np.mean(values) == pytest.approx(value, abs=0.2 * uncertainty + 1e-12)
        assert np.std(values) == pytest.approx(uncertainty, rel=0.15, abs=1e-12)
    gains = [[each[f"servo_gain.{key}"] for each in drawn] for key in ("all", "LKneePitch")]
    assert np.corrcoef(gains)[0, 1] == pytest.approx(3.0 / 5.0, abs=0.1)
    assert build_of(path, "drawn", 7).friction == Build.drawn(7).friction
    worn = build_of(path, "worn")
    assert (worn.dead_time, worn.servo_gain, worn.play) == pytest.approx((0.054, 34.0, 0.006))


def test_a_naoqi_twin_brings_its_preset_and_its_links_delay_counts_once(path):
    path.write_text(Twin({"dead_time": Fitted(0.07, 0.0)}, "naoqi").to_yaml())
    parameters = files.load_for("sim", None, [], {"sim.twin": str(path)})
    assert (parameters.robot.cycle, Build.from_parameters(parameters.sim).dead_time) == pytest.approx((0.02, 0.07))
    assert Body(parameters, 0.01).simulation._delay == 17  # the virtual NAOqi adds the link's 36 ms itself
    assert files.load_for("sim", "lola", [], {"sim.twin": str(path)}).robot.cycle == 0.012


@pytest.mark.slow
def test_a_calibration_takes_the_gyros_error_out_of_a_twin_but_is_not_laid_on_other_robots(path, tmp_path):
    Calibration(gyro_scale=(1.0, 1.0, 1.1)).save(calibration := tmp_path / "nao.yaml")
    twin, calibrated = {"sim.twin": str(path)}, {"robot.calibration": str(calibration)}
    for values, ratio in ((twin, 1.1), (twin | calibrated, 1.0), (calibrated, 1.0)):
        rig = Rig.awake(files.load_for("sim", None, [], values | {"sim.build": "nominal"}))
        rig.run(4.0, Velocity(yaw=0.6))
        rig.run(1.5)
        assert rig.estimate.odometry[3] / rig.travel[2] == pytest.approx(ratio, abs=0.03)


def test_a_twin_whose_gears_run_freely_still_holds_its_limp_crouch(path):
    rig = Rig(files.load(), build_of(path, "nominal"))
    idle = Simulation(Build()).model.joint("LKneePitch").frictionloss[0]
    rig.run(5.0)
    assert rig.wake().simulation.model.joint("LKneePitch").frictionloss[0] == pytest.approx(idle * 0.004 / 0.025)
    rig.walker.rest()
    rig.run(8.0)
    assert (rig.walker.guard.limp, rig.simulation.fell) == (True, False)


def test_sim_walks_the_twin(path, tmp_path):
    assert main(["sim", "--no-ros", "--twin", str(path), "--seconds", "5", "--out", str(tmp_path)]) == 0
    assert not json.loads((tmp_path / "summary.json").read_text())["fell"]
