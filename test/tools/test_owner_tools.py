"""doctor, calibrate and the calibration file."""

import os
from dataclasses import replace

import numpy as np
import pytest

from nao_gait import ParameterError, Walker
from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.model.joints import INDEX
from nao_gait.model.poses import SLUMP, SLUMP_PITCH
from nao_gait.parameters import files
from nao_gait.robots import connect
from nao_gait.robots.calibration import CalibratedRobot
from nao_gait.robots.checkup import examine
from nao_gait.robots.control_loop import Sample, cycles
from nao_gait.sim.build import Build
from nao_gait.sim.faults import Fault
from nao_gait.tools.calibrate import measure
from nao_gait.tools.cli import main
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

from support import ROOT, frame

FAST = {"sim.speed": 100.0, "sim.seed": 4}


def findings(compute_time=3e-4, period=0.012, held=2, **changes):
    rng = np.random.default_rng(0)
    noise = np.repeat(rng.normal(0, 0.003, (250, 3)), held, axis=0)
    healthy = {"joint_temperatures": [40.0] * 25, "battery": 0.8}
    frames = [frame(i, **healthy | changes) for i in range(250)]
    frames = [replace(f, gyro=f.gyro + n, acceleration=f.acceleration + n) for f, n in zip(frames, noise)]
    samples = [Sample(i * period, f, compute_time) for i, f in enumerate(frames)]
    return {f.subject: f for f in examine(samples, files.load()) if f.level != "ok"}


@pytest.mark.parametrize(
    ("changes", "subject", "level", "advice"),
    [
        ({"held": 42}, "gyro refresh", "FAIL", "--robot lola"),
        ({"period": 0.02}, "frames", "FAIL", "cable"),
        ({"acceleration": [0, 0, -9.81]}, "gravity", "FAIL", "signs"),
        ({"gyro": [0.08, 0, 0]}, "gyro bias", "warn", "restart"),
        ({"gyro": [np.nan] * 3}, "gyro bias", "FAIL", "no numbers"),
        ({"foot_forces": [0, 6, 6, 6, 6, 6, 6, 6]}, "foot force sensors", "warn", "left_front_left"),
        ({"foot_forces": [0.1] * 8}, "foot force sensors", "FAIL", "on its feet"),
        ({"joint_positions": [np.nan] * 25}, "encoders", "FAIL", "Restart"),
        ({"joint_temperatures": [80.0] * 25}, "temperatures", "FAIL", "cool"),
        ({"battery": 0.15}, "battery", "warn", "Charge"),
        ({"compute_time": 0.004}, "this computer", "warn", "processes:=walker"),
    ],
)
def test_the_doctor_names_each_fault_and_its_cure(changes, subject, level, advice):
    assert not findings()
    finding = findings(**changes)[subject]
    assert finding.level == level
    assert advice in finding.advice


@pytest.mark.realtime
def test_the_doctor_passes_a_virtual_robot_without_moving_it_and_fails_an_absent_one(socket_path, capsys):
    server = LolaServer(files.load(overrides={"lola.socket": socket_path}))
    with serving(server):
        assert main(["doctor", "--robot", "lola", "--socket", socket_path]) == 0
    assert "ok   connection: NAO 6.0.0" in capsys.readouterr().out
    assert server.body.simulation.path_length < 0.01
    assert main(["doctor", "--robot", "lola", "--socket", socket_path]) == 1
    assert "FAIL connection: cannot connect" in capsys.readouterr().out


@pytest.mark.slow
def test_a_calibration_walk_finds_the_mounting_the_gyro_and_the_cells_and_the_file_applies_them(tmp_path):
    parameters, build, path = files.load(overrides=FAST), Build.drawn(4), tmp_path / "nao.yaml"
    robot = CalibratedRobot(connect(parameters), Calibration())
    measure(robot, parameters, walk=True).save(path)
    found = Calibration.load(path)
    assert found.imu_mounting == pytest.approx(build.imu_tilt, abs=0.015)
    assert found.gyro_scale == pytest.approx(build.gyro_scale, rel=0.025)
    assert np.abs(np.multiply(found.fsr_gains, build.fsr_gains) - 1).mean() < 0.15

    parameters = files.load_for("sim", None, [], FAST | {"robot.calibration": str(path)})
    walker = Walker(parameters)
    last = list(cycles(connect(parameters), walker, 1.0))[-1].frame
    assert not parameters.estimator.learn_mounting
    assert np.sum(last.foot_forces) == pytest.approx(52 + 9.81 * build.backpack, rel=0.1)
    assert walker.estimate.tilt[0] == pytest.approx(0, abs=0.015)


def test_joint_offsets_are_taken_off_readings_and_put_on_commands():
    parameters, knee = files.load(overrides=FAST), INDEX["LKneePitch"]
    calibration, bent = Calibration().updated({"joint_offsets.LKneePitch": 0.03}), []
    for robot in (connect(parameters), connect(parameters)):
        walker = Walker(parameters.updated({"posture.strategy": "off"}))
        walker.wake()
        seen = list(cycles(CalibratedRobot(robot, calibration) if bent else robot, walker, 3.0))[-1].frame
        bent.append((robot.simulation.joint_positions[knee], seen.joint_positions[knee]))
    assert np.subtract(bent[1], bent[0]) == pytest.approx((0.03, 0.0), abs=0.012)


def test_offsets_accumulate_in_the_file_and_bad_ones_change_nothing(tmp_path, capsys):
    path = tmp_path / "nao.yaml"
    assert main(["calibrate", str(path), "--offsets-only", "--offset", "LHipRoll=0.01"]) == 0
    assert main(["calibrate", str(path), "--offsets-only", "--offset", "RAnklePitch=-2e-2"]) == 0
    saved = path.read_text()
    for bad, message in (("LHipRoll=1.5", "-0.1 to 0.1 rad"), ("LHipRol=0", "LHipRoll'"), ("LHipRoll", "JOINT=RAD")):
        assert main(["calibrate", str(path), "--offsets-only", "--offset", bad]) == 2
        assert message in capsys.readouterr().err
    assert path.read_text() == saved
    assert files.load_for("lola", None, [], {"robot.calibration": str(path)}).estimator.learn_mounting
    assert [offset for offset in Calibration.load(path).joint_offsets if offset] == [0.01, -0.02]


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    Calibration((0.01, 0.02)).save(path := tmp_path / "nao.yaml")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(UserError, match="No space left"):
        Calibration().save(path)
    assert Calibration.load(path).imu_mounting == (0.01, 0.02)
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_of_format_1_opens_whole():
    calibration = Calibration.load(ROOT / "test/data/calibration_format_1.yaml")
    assert calibration.imu_mounting == (0.012, -0.02)
    assert (calibration.fsr_gains[2], calibration.fsr_zeros[7]) == (2.1, 0.15)
    assert calibration.joint_offsets[INDEX["RHipRoll"]] == -0.008
    assert calibration.gyro_scale == (1.0, 1.0, 1.0)


def test_a_file_of_format_1_becomes_format_2_only_when_it_gains_a_gyro_scale(tmp_path):
    (path := tmp_path / "nao.yaml").write_bytes((ROOT / "test/data/calibration_format_1.yaml").read_bytes())
    for change, version in (({"joint_offsets.LHipRoll": 0.02}, 1), ({"gyro_scale.z": 1.076}, 2)):
        wanted = Calibration.load(path).updated(change)
        wanted.save(path)
        assert Calibration.load(path) == wanted
        assert f"nao_gait_calibration: {version}\n" in path.read_text()
        error = files.load_for("lola", None, [], {"robot.calibration": str(path)}).odometry.gyro_scale_error
        assert error == (0.046, 0.005)[version - 1]


def test_a_file_becomes_format_3_when_it_gains_the_servos_and_stays_so(tmp_path):
    (path := tmp_path / "nao.yaml").write_bytes((ROOT / "test/data/calibration_format_1.yaml").read_bytes())
    for change in ({"servos.softness": 1.6}, {"gyro_scale.z": 1.076}):
        (wanted := Calibration.load(path).updated(change)).save(path)
        assert Calibration.load(path) == wanted
        assert "nao_gait_calibration: 3\n" in path.read_text()


@pytest.mark.parametrize(
    ("text", "message"), [("nao_gait_calibration: 4", "upgrade"), ("gait: {}", "no calibration file")]
)
def test_another_format_or_kind_of_file_is_refused(tmp_path, text, message):
    (tmp_path / "nao.yaml").write_text(text)
    with pytest.raises(ParameterError, match=message):
        Calibration.load(tmp_path / "nao.yaml")


@pytest.mark.parametrize("backend", ["naoqi", "lola"])
def test_a_physical_robot_starts_with_lower_limits_that_a_file_can_raise(backend):
    cautious, simulated = files.load_for(backend, None, [], {}).limits, files.load(backend).limits
    assert cautious.forward == 0.2
    assert all(
        getattr(cautious, name) < getattr(simulated, name) for name in ("forward", "backward", "sideways", "turn")
    )
    assert files.load_for(backend, None, [{"limits.forward": 0.25}], {}).limits.forward == 0.25


def test_a_force_cell_calibration_is_applied_once(tmp_path):
    gains = tuple(1 / gain for gain in Build().fsr_gains)
    Calibration(fsr_gains=gains).save(path := tmp_path / "nao.yaml")
    values = FAST | {"sim.build": "nominal", "robot.calibration": str(path), "estimator.calibrate_fsr": False}
    walker = Walker(parameters := files.load_for("sim", None, [], values))
    list(cycles(connect(parameters), walker, 0.5))
    assert sum(walker.estimate.foot_loads) == pytest.approx(52, abs=3)


def test_the_doctor_accepts_a_slumped_robot_but_not_one_that_lies_at_that_angle():
    up = [-9.81 * np.sin(SLUMP_PITCH), 0, 9.81 * np.cos(SLUMP_PITCH)]
    assert not findings(acceleration=up, joint_positions=SLUMP)
    assert findings(acceleration=up)["gravity"].level == "FAIL"


@pytest.mark.realtime
def test_the_doctor_runs_the_walks_own_checks_and_names_risky_parameters(socket_path, capsys, monkeypatch):
    server = LolaServer(files.load(overrides={"lola.socket": socket_path}))
    read, fault = server.body.simulation.read, Fault("gyro axis", "stuck", [1], 0.02, 0.0)
    monkeypatch.setattr(server.body.simulation, "read", lambda: fault.spoil(read()))
    with serving(server):
        assert main(["doctor", "--robot", "lola", "--socket", socket_path, "--set", "limits.forward=0.3"]) == 1
    said = capsys.readouterr().out
    assert "FAIL plausibility: no usable data from the gyro: its y axis is frozen" in said
    assert "limits.forward is 0.3, above the cautious 0.2" in said
