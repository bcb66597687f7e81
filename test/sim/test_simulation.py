"""The simulated robot is as imperfect as it claims to be."""

import math
from dataclasses import replace

import mujoco
import numpy as np
import pytest

from nao_gait import JointCommand, Parameters
from nao_gait.model.dimensions import ENCODER_STEP, FSR_POSITIONS
from nao_gait.model.joints import INDEX, JOINTS
from nao_gait.model.links import WEIGHT
from nao_gait.model.poses import CROUCH, STAND
from nao_gait.sim.build import Build
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.trials import Rig

KNEE = INDEX["LKneePitch"]


def hanging(build, poses):
    """The measured joints of a robot in free space that is given these poses."""
    simulation = Simulation(build)
    simulation.model.opt.gravity[:], simulation.data.qpos[2] = 0, 1.0
    measured = []
    for pose in [STAND] * 100 + list(poses):
        measured.append(simulation.read().joint_positions)
        simulation.step(JointCommand(np.array(pose), np.ones(25)))
    return np.array(measured[100:]), simulation


def with_joints(**angles):
    pose = np.array(STAND)
    for name, angle in angles.items():
        pose[INDEX[name]] = angle
    return pose


def test_motion_follows_a_command_by_about_48_ms():
    asked = 0.85 + 0.3 * np.sin(np.arange(200) * 0.012 * math.tau * 2)
    knee = hanging(Build(), [with_joints(LKneePitch=angle) for angle in asked])[0][:, KNEE]
    assert min(range(10), key=lambda lag: np.std(knee[20 + lag : 180 + lag] - asked[20:180])) == 4


def test_joints_are_limited_in_speed_and_read_in_encoder_steps():
    knee = hanging(Build(), [with_joints(LKneePitch=2.1)] * 30)[0][:, KNEE]
    assert 0.85 < np.diff(knee).max() / 0.012 / JOINTS[KNEE].motor.free_speed < 1.05
    assert knee / ENCODER_STEP == pytest.approx(np.rint(knee / ENCODER_STEP))


def test_one_motor_turns_both_hips():
    data = hanging(Build(), [with_joints(LHipYawPitch=-0.4)] * 40)[1].data
    assert data.joint("RHipYawPitch").qpos == pytest.approx(-0.4, abs=0.02)


def test_the_legs_collide_with_each_other():
    measured, _ = hanging(Build(), [with_joints(LHipRoll=-0.35, RHipRoll=0.35)] * 40)
    assert measured[-1, INDEX["LHipRoll"]] - measured[-1, INDEX["RHipRoll"]] > -0.35


def test_gyro_and_accelerometer_refresh_in_turn_with_noise_and_bias():
    simulation, frames = Simulation(Build(gyro_bias=(0.03, 0.0, -0.02))), []
    for _ in range(400):
        frames.append(simulation.read())
        simulation.step(JointCommand(np.array(CROUCH), np.zeros(25)))
    gyro, acceleration = (np.array([getattr(f, name) for f in frames[100:]]) for name in ("gyro", "acceleration"))
    assert np.diff(gyro, axis=0).any(axis=1).tolist() == (~np.diff(acceleration, axis=0).any(axis=1)).tolist()
    assert gyro.mean(axis=0) == pytest.approx((0.03, 0.0, -0.02), abs=0.001)
    assert gyro.std(axis=0) == pytest.approx(0.003, rel=0.25)


def test_the_cells_read_their_share_of_the_true_load_where_it_presses():
    gains = np.array([0.35, 1.1, 0.5, 0.8, 0.9, 0.4, 1.05, 0.6])
    simulation = Rig.awake(Parameters(), Build(fsr_gains=tuple(gains))).simulation
    forces = np.mean([simulation.read().foot_forces.ravel() - 0.11 for _ in range(50)], axis=0) / gains
    ahead = simulation.data.body("torso").subtree_com[0] - simulation.data.site("l_sole").xpos[0]
    assert forces.sum() == pytest.approx(WEIGHT, rel=0.02)
    assert forces @ np.reshape(FSR_POSITIONS, (8, 2))[:, 0] / forces.sum() == pytest.approx(ahead, abs=0.002)


def test_a_fallen_robot_lies_on_the_floor():
    simulation = Simulation(Build())
    simulation.data.qvel[4] = 12.0
    for _ in range(200):
        simulation.step(JointCommand(np.array(STAND), np.ones(25)))
    mujoco.mj_forward(simulation.model, simulation.data)
    assert simulation.fell
    assert simulation.data.xpos[1:, 2].min() > -0.005


def test_the_seed_draws_from_the_stated_ranges_and_worn_is_near_its_worst():
    builds, worn = [Build.drawn(seed) for seed in range(200)], Build.worn()
    half_degree = math.radians(0.5)
    ranges = {  # from best to worst
        lambda b: b.servo_gain: (80, 35),
        lambda b: b.gear_efficiency: (0.75, 0.55),
        lambda b: b.dead_time: (0.012, 0.036),
        lambda b: b.play: (0, half_degree),
        lambda b: abs(b.joint_offsets[3]): (0, half_degree),
        lambda b: math.hypot(*b.imu_tilt): (0, math.radians(2)),
        lambda b: abs(b.gyro_bias[2]): (0, 0.03),
        lambda b: abs(b.gyro_scale[2] - 1): (0, 0.08),
        lambda b: b.friction: (1.0, 0.5),
        lambda b: b.backpack: (0, 0.2),
        lambda b: b.fsr_gains[0]: (1.1, 0.35),
    }
    for figure, (best, worst) in ranges.items():
        badness = [(figure(build) - best) / (worst - best) for build in [*builds, worn]]
        assert 0 <= min(badness) < 0.05
        assert 0.95 < max(badness) <= 1
        assert badness[-1] >= 0.8
    assert Build.drawn(7) == builds[7] != replace(builds[8], seed=7)


def test_a_soft_joint_is_weak_but_not_slow():
    simulation, elbow = Simulation(Build(heats=False)), INDEX["LElbowYaw"]
    positions, stiffnesses, speeds, torques = np.array(CROUCH), np.ones(25), [], []
    positions[elbow], stiffnesses[elbow] = 2.0, 0.2
    for _ in range(30):
        simulation.step(JointCommand(positions, stiffnesses))
        speeds.append(simulation.data.joint("LElbowYaw").qvel[0])
        torques.append(simulation.motor_torques[elbow])
    assert max(speeds) > 0.7 * JOINTS[elbow].motor.free_speed
    assert max(torques) <= 1.05 * simulation.torque_limits[elbow]
