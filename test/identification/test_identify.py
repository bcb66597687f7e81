"""From a simulated robot's recording back to that robot."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from nao_gait import Velocity
from nao_gait.calibration.file import Calibration
from nao_gait.identification import sensors
from nao_gait.identification.findings import Findings
from nao_gait.identification.identify import identify
from nao_gait.identification.log import LogWriter, stretches
from nao_gait.identification.motion import Motion
from nao_gait.identification.rollouts import Rollouts
from nao_gait.identification.tilt import smoothed_tilt
from nao_gait.identification.wear import worn_joints
from nao_gait.parameters import files
from nao_gait.robots import connect
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig
from nao_gait.sim.twin import Fitted, Twin
from nao_gait.tools.calibrate import measure
from nao_gait.tools.cli import main

from rates import robots

BUILD = Build(servo_gain=42.0, dead_time=0.034, play=0.006, gyro_scale=(1.0, 1.0, 1.07))


def log_of(build, *legs):
    rig, writer = Rig.awake(files.load(), build), LogWriter()
    for seconds, request in ((1.0, Velocity()), *legs):
        rig.run(seconds, request, lambda rig: writer.add(rig.simulation.time, rig.walker.readings, 0.0))
    return writer.log()


@cache
def turning_log(seed):
    return log_of(replace(BUILD, seed=seed), (4.0, Velocity(0.1, 0.0, 0.6)), (4.0, Velocity(yaw=-0.6)))


@pytest.fixture
def turning():
    return turning_log(0)


def test_the_true_robot_follows_the_recording_better_than_one_with_any_value_off(turning):
    motion = Motion(turning)
    rates = motion.gyro / BUILD.gyro_scale
    starts = [(run.start + run.stop) // 2 for run in stretches(motion.alone[:, 0], 4)][2:-2:2]
    rollouts = Rollouts(motion, rates, smoothed_tilt(motion, rates), starts, 35)
    true = np.abs(rollouts.errors(BUILD)).mean()
    assert true < 0.002
    for off in ({"dead_time": 0.028}, {"dead_time": 0.04}, {"servo_gain": 52.0}, {"servo_gain": 34.0}, {"play": 0.012}):
        assert np.abs(rollouts.errors(replace(BUILD, **off))).mean() > 1.5 * true


@robots(slow=1, sound=0.75)
def test_turns_tell_the_yaw_gyros_scale_but_not_that_of_its_roll_axis(seed):
    sensors.fit_gyro_scale(Motion(turning_log(seed)), findings := Findings())
    assert findings.values["gyro_scale.z"].value == pytest.approx(1.07, abs=0.025)
    assert "did not sway" in findings.unknown["gyro_scale.x"]


@pytest.mark.parametrize(
    ("factors", "cause"), [((1, 1, 0), "no such axis"), ((1, 1, -1), "disagree")], ids=["v4", "reversed"]
)
def test_a_missing_or_reversed_yaw_gyro_gets_no_scale(turning, factors, cause):
    sensors.fit_gyro_scale(Motion(replace(turning, gyro=turning.gyro * factors)), findings := Findings())
    assert cause in findings.unknown["gyro_scale.z"]


@pytest.mark.slow
def test_a_delay_that_changes_in_mid_walk_gives_no_drives(turning):
    half = len(turning.time) // 2
    commands = np.vstack([turning.commands[:half], np.roll(turning.commands, -3, axis=0)[half:]])
    result = identify(replace(turning, commands=commands), windows=8)
    assert "delay kept changing" in result.findings.unknown["dead_time"]
    assert not [name for name in result.twin.values if name.startswith(("servo_gain", "play"))]


@pytest.mark.slow
def test_a_robot_that_only_stood_keeps_the_defaults_and_no_file_is_lost(tmp_path, capsys):
    (scenario := tmp_path / "stand.csv").write_text("seconds,x\n3,0\n")
    recording, out, figures = tmp_path / "<b>stand.mcap", tmp_path / "twin.yaml", tmp_path / "twin.json"
    run = ["sim", "--no-ros", "--scenario", str(scenario), "--record", str(recording), "--out", str(tmp_path)]
    assert main(run) == main(["identify", str(recording), "--out", str(out), "--json", str(figures)]) == 0
    assert "too little undisturbed walking" in capsys.readouterr().out
    found = json.loads(figures.read_text())
    assert (found["dead_time_s"], found["servo_gain"], found["gyro_scale"][2]) == (0.024, 50.0, 1.0)
    assert (found["uncertainty"]["dead_time_s"], found["check"]) == (None, None)
    assert {"dead_time", "servo_gain.all", "play.all", "gyro_scale.z"} <= found["unknown"].keys()
    assert Twin.load(out).values["imu_mounting.pitch"].value == pytest.approx(Build.drawn(0).imu_tilt[1], abs=0.02)
    assert "<b>" not in out.with_suffix(".html").read_text()

    assert main(["tune", "--twin", str(out), "--out", str(tmp_path / "tuned.yaml")]) == 2
    assert "knows nothing of the robot's drives" in capsys.readouterr().err
    for text, said in (("nao_gait_twin: 1\ndead_time: 0.03\n", "knows more"), ("nao_gait_calibration: 1\n", "no twin")):
        out.write_text(text)
        assert main(["identify", str(recording), "--out", str(out)]) == 2
        assert (said in capsys.readouterr().err, out.read_text()) == (True, text)
    assert main(["identify", str(recording), "--out", str(tmp_path / "new.yaml"), "--json", str(recording)]) == 2
    assert "a file of their own" in capsys.readouterr().err
    assert main(["identify", str(recording), "--out", str(tmp_path / "new.yaml"), "--json", str(out)]) == 2
    assert ("not written by identify" in capsys.readouterr().err, out.read_text()) == (True, text)


@pytest.mark.slow
def test_a_calibration_walk_gives_back_the_robot_and_names_its_worn_knee(tmp_path, capsys):
    true = {
        "dead_time": 0.04, "servo_gain.all": 62.0, "gear_efficiency.all": 0.6, "play.all": 0.004, "load": 0.15,
        "play.RKneePitch": 0.02, "gyro_scale.x": 0.95, "gyro_scale.y": 1.04, "gyro_scale.z": 1.07,
        "imu_mounting.pitch": 0.025, "fsr_scale.left_front_left": 0.4,
    }  # fmt: skip
    (robot := tmp_path / "robot.yaml").write_text(Twin({name: Fitted(v, 0.0) for name, v in true.items()}).to_yaml())
    recording, out, figures = tmp_path / "walk.mcap", tmp_path / "twin.yaml", tmp_path / "twin.json"
    parameters = files.load(overrides={"sim.twin": str(robot), "sim.speed": 100.0, "record.file": str(recording)})
    measure(connect(parameters), parameters, walk=True).save(tmp_path / "nao.yaml")
    assert Calibration.load(tmp_path / "nao.yaml").gyro_scale == pytest.approx((0.95, 1.04, 1.07), rel=0.025)

    assert main(["identify", str(recording), "--quick", "--out", str(out), "--json", str(figures)]) == 0
    found, twin = json.loads(figures.read_text()), Twin.load(out)
    assert found["dead_time_s"] == pytest.approx(0.04, abs=0.003)
    assert found["servo_gain"] == pytest.approx(62.0, rel=0.12)
    assert found["play_rad"] == pytest.approx(0.004, abs=0.002)
    assert (
        max(abs(twin.values[name].value - value) / twin.values[name].uncertainty for name, value in true.items()) < 3.5
    )
    assert found["check"]["joint_error_rad"]["twin"] < 0.4 * found["check"]["joint_error_rad"]["default"]
    assert found["worn_joints"] == ["RKneePitch"]
    page = out.with_suffix(".html").read_text()
    assert "RKneePitch is much worse than LKneePitch" in page
    assert "RKneePitch is much worse than LKneePitch" in capsys.readouterr().out
    assert page.count("<img") == 3


@pytest.mark.parametrize(
    ("kind", "common", "left", "right", "worn"),
    [
        ("play", (0.005, 0.001), (0.015, 0.0012), (0.005, 0.0012), ["LHipRoll"]),
        ("play", (0.005, 0.001), (0.015, 0.006), (0.005, 0.0012), []),  # not sure
        ("play", (0.03, 0.001), (0.036, 0.0012), (0.03, 0.0012), []),  # both are loose
        ("servo_gain", (50.0, 8.0), (50.0, 8.2), (30.0, 4.95), ["RHipRoll"]),  # the doubt is mostly one that both share
        ("gear_efficiency", (0.7, 0.05), (0.7, 0.055), (0.62, 0.05), []),
    ],
)
def test_a_joint_is_named_only_if_it_is_surely_and_much_worse_than_its_mirror_image(kind, common, left, right, worn):
    values = {
        f"{kind}.{key}": Fitted(*pair) for key, pair in (("all", common), ("LHipRoll", left), ("RHipRoll", right))
    }
    assert list(worn_joints(Twin(values))) == worn
