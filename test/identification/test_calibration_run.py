"""The walk of `calibrate --walk`."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from nao_gait import Mode, Walker
from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.identification.calibration_run import CalibrationRun
from nao_gait.identification.calibration_walk import SECONDS, CalibrationWalk
from nao_gait.identification.reading import read_log
from nao_gait.parameters import files
from nao_gait.recording.reader import Recording
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

from rates import robots
from support import frame

FAST = {"sim.speed": 100.0}
# Much play in the hips' yaw would blind the odometry, as the right hip has no encoder.
LOOSE = Build(servo_gain=40.0, dead_time=0.036, plays=(0.008, *[0.04] * 10))


@pytest.mark.parametrize(
    "build",
    [Build.worn, lambda seed: replace(LOOSE, seed=seed)],
    ids=["worn", "very loose"],
)
@robots(slow=1)
def test_it_keeps_to_a_square_metre_and_the_cautious_limits_and_winds_up_no_cable(build, seed):
    rig, poses, applied = Rig.awake(files.load(), build(seed)), [], []
    walk, start = CalibrationWalk(rig.walker), rig.simulation.time
    while rig.simulation.time < start + SECONDS:
        rig.run(0.06, walk.request(rig.simulation.time - start))
        poses.append(rig.simulation.pose)
        applied.append(rig.walker.status.applied)
    assert (rig.simulation.fell, rig.walker.status.mode, walk.trouble) == (False, Mode.STANDING, "")
    assert np.abs(poses)[:, :2].max() < 0.35  # and the feet reach 0.15 m further
    assert 1.5 < np.abs(np.unwrap(np.array(poses)[:, 2])).max() < 1.15 * np.pi
    assert (np.abs(applied).max(axis=0) <= (0.2, 0.1, 1.0)).all()
    assert rig.walker.parameters.gait == files.load().gait


def test_it_calms_the_gait_but_raises_no_gain_and_leaves_the_published_gaits_alone():
    own, lip = (Walker.from_preset("lola", o) for o in ({"posture.hip_pitch_kp": 0.1}, {"gait.generator": "lip"}))
    before = lip.parameters.posture
    for walker in (own, lip):
        walker.step(frame(0))
        CalibrationWalk(walker)
    posture = own.parameters.posture
    assert (posture.hip_pitch_kp, posture.knee_kd, own.parameters.reactive.widening) == (0.1, 0.0, 0.0)
    assert lip.parameters.posture == before


def test_a_robot_that_has_been_stopped_for_good_ends_the_walk_with_the_reason():
    rig = Rig.awake(files.load(), Build())
    walk = CalibrationWalk(rig.walker)
    rig.run(1.0, walk.request(9.0))
    rig.walker.stop()
    for time in np.arange(10.0, 16.0, 0.25):
        rig.run(0.25, walk.request(time))
    assert walk.trouble
    assert walk.request(16.0) == (0.0, 0.0, 0.0)


@pytest.mark.slow
def test_an_interrupted_walk_sits_the_robot_down_and_keeps_its_recording(tmp_path):
    robot = SimulatedRobot(files.load(overrides=FAST | {"record.file": str(tmp_path / "walk.mcap")}))
    known = Calibration().updated({"joint_offsets.LHipRoll": 0.01})
    write, commands = robot.write, []
    robot.write = lambda command: (commands.append(command), write(command))
    with closing(CalibrationRun(robot, robot.parameters, known)) as run:
        run.rest()
        with pytest.raises(UserError, match=r"interrupted.*walk\.mcap"):
            run.walk(lambda: robot.simulation.time > 17.0)
    assert not robot.simulation.fell
    assert not commands[-1].stiffnesses.any()
    log, _ = read_log(Recording(tmp_path / "walk.mcap"))
    assert log.time[-1] > 17.0
    assert tuple(log.joint_offsets) == known.joint_offsets


def test_a_calibration_at_rest_keeps_what_a_walk_has_measured():
    robot = SimulatedRobot(files.load(overrides=FAST))
    known = Calibration(fsr_gains=(1.5,) * 8, gyro_scale=(0.97, 1.0, 1.06))
    with closing(CalibrationRun(robot, robot.parameters, known)) as run:
        run.rest()
        found, _ = run.result()
    assert (found.fsr_gains, found.gyro_scale) == (known.fsr_gains, known.gyro_scale)
    assert found.imu_mounting == pytest.approx(Build.drawn(0).imu_tilt, abs=0.015)
