"""The plugin's settings: the same servos and sensors that the MuJoCo robot has."""

from __future__ import annotations

from dataclasses import replace

from nao_gait.model.dimensions import ENCODER_STEP, FSR_POSITIONS, IMU_IN_TORSO, NAO_LEG
from nao_gait.model.joints import JOINT_COUNT, JOINTS, LEFT, LEGS
from nao_gait.model.links import FOOT_LINKS, LINKS, Link
from nao_gait.model.poses import CROUCH
from nao_gait.numerics import GRAVITY
from nao_gait.parameters import Parameters
from nao_gait.sim import sensors
from nao_gait.sim.build import SETTLING_TIME, Build
from nao_gait.sim.servo import Servo

TIMESTEP = 0.001  # s
# Stiffness in N·m/rad and damping in N·m·s/rad, as far as that step allows. The springs stand in for rigid gears, and
# the torso rings on them. The IMU would read ringing at its own rate (42 Hz) or at that of the commands (83 Hz) as a
# steady error, so the hips and knees put it midway, and have all the damping that is left.
_LEG_GEAR, _ANKLE_GEAR, _SMALL_GEAR = (650.0, 0.3), (400.0, 0.2), (30.0, 0.006)


def joint_name(link: Link) -> str:
    """SDF wants it to differ from every link's name, which LAnklePitch does not."""
    return link.joint_name + "Joint"


def _by_motor(legs: tuple[float, ...] | float, others: float) -> list[float]:
    values = [others] * JOINT_COUNT
    values[LEGS] = legs if isinstance(legs, tuple) else [legs] * (LEGS.stop - LEGS.start)
    return values


def settings(parameters: Parameters, build: Build) -> dict[str, object]:
    jointed = [link for link in LINKS.values() if link.parent]
    sticky = replace(build, gear_friction=max(build.gear_friction, Build.gear_friction))  # or a limp twin would topple
    joints = [sticky.of_joint(index) for index in range(JOINT_COUNT)]
    servos = [Servo.of(joint.motor, own) for joint, own in zip(JOINTS, joints)]
    gears = [_ANKLE_GEAR if "Ankle" in joint.name else _LEG_GEAR for joint in JOINTS[LEGS]]
    stiffnesses, dampings = zip(*gears)
    foot = LINKS[FOOT_LINKS[LEFT]]
    return {
        "socket": parameters.lola.socket,
        "timeout": parameters.sim.lock_step_timeout,
        "cycle": parameters.robot.cycle,
        "dead_time": build.dead_time,
        "settling_time": SETTLING_TIME,
        "joints": [joint_name(link) for link in jointed],
        "motor_of_joint": [link.joint_index for link in jointed],
        "torso": "torso",
        "ankles": [joint_name(LINKS[name]) for name in FOOT_LINKS],
        "start": CROUCH,
        **dict(zip(Servo._fields, zip(*servos))),
        "play": [own.play for own in joints],
        "gear_stiffness": _by_motor(stiffnesses, _SMALL_GEAR[0]),
        "gear_damping": _by_motor(dampings, _SMALL_GEAR[1]),
        "encoder_zero": _by_motor(build.joint_offsets, 0.0),
        "encoder_step": ENCODER_STEP,
        "gravity": GRAVITY,
        "imu_position": IMU_IN_TORSO,
        "imu_angles": (*build.imu_tilt, 0.0),
        "gyro_bias": build.gyro_bias,
        "gyro_scale": build.gyro_scale,
        "gyro": sensors.GYRO,
        "accelerometer": sensors.ACCELEROMETER,
        "cell": (sensors.CELL_NOISE, sensors.CELL_ZERO, sensors.CELL_RANGE),
        "cell_gains": build.fsr_gains,
        "cell_positions": FSR_POSITIONS,
        "foot_mass": foot.mass,
        "left_foot_centre": foot.centre_of_mass,
        "ankle_height": NAO_LEG.ankle_height,
        "seed": build.seed,
    }
