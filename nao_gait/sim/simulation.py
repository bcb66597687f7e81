"""The physics, one control cycle at a time."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import from_euler, rotate, to_euler
from nao_gait.model.joints import JOINT_COUNT, JOINTS, LEFT, LEGS, VOLTAGE
from nao_gait.model.links import LINKS, SOLE_FRAMES
from nao_gait.model.poses import CROUCH, SLUMP, SLUMP_PITCH
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.signals import Array, JointCommand, SensorFrame
from nao_gait.sim.build import SETTLING_TIME, Build
from nao_gait.sim.engine import mujoco
from nao_gait.sim.mjcf import TIMESTEP, mjcf
from nao_gait.sim.power import Power
from nao_gait.sim.sensors import Sensors
from nao_gait.sim.servo import SOFT, Servo, Sticking
from nao_gait.sim.starts import STARTS, extent, scattered
from nao_gait.sim.terrain import Block
from nao_gait.vectors import Vector2

_PUSH_TIME = 0.1  # s
_SINKING_TIME = 1.5  # s before the first frame of a robot that starts lying
_TALL, _ERECT = 0.27, 0.25  # m of the torso above the soles, and rad
_FALLEN_TILT, _FLAT = 1.0, 0.3  # rad


class Simulation:
    """A NAO that starts limp in a crouch. Only `read` is for controllers: the rest is the truth."""

    def __init__(self, build: Build, cycle: float = 0.012, blocks: Sequence[Block] = ()) -> None:
        self.model = model = mujoco.MjModel.from_xml_string(mjcf(build, blocks))
        self.data = mujoco.MjData(model)
        self.path_length = 0.0  # m that the torso has travelled over the ground
        self.fell = False  # ever
        self.down = bool(build.lying)  # from a fall, or a start on the floor, until it stands
        self.head_blow: float | None = None  # N, the peak; set it to zero to have it measured, which takes time
        self.supply = Power() if build.heats else None
        self._sensors = Sensors(build)
        self._substeps, self._delay = round(cycle / TIMESTEP), round(build.dead_time / TIMESTEP)
        self._ticks = self._push_ends = 0
        self._slope = self._tipping = 0.0  # rad, and rad/s
        self._uphill, self._strengths = np.array([1.0, 0.0]), np.ones(JOINT_COUNT)
        self._in_transit: deque[tuple[int, Array, Array]] = deque()

        links = {link.joint_name: link for link in LINKS.values() if link.parent}
        names = [model.actuator(index).name for index in range(model.nu)]
        self._motors = np.array([links[name].joint_index for name in names])
        self._torque_limits = model.actuator_forcerange.copy()
        motors = [(joint.motor, build.of_joint(index)) for index, joint in enumerate(JOINTS)]
        self._back_emf = np.array([Servo.of(*motors[index]).damping for index in self._motors])
        self._free_speeds = np.array([JOINTS[motor].motor.free_speed for motor in self._motors])
        self._amperes_per_torque = np.array([1.0 / (m.torque_constant * own.gear_efficiency) for m, own in motors])
        self._sticking = Sticking(model, build) if build.gear_friction < Build.gear_friction else None
        self._zeros = np.zeros(JOINT_COUNT)
        self._zeros[LEGS] = build.joint_offsets
        # The encoders sit after the gears, so each sees its joint plus that joint's play.
        self._encoders = np.zeros((JOINT_COUNT, model.nq))
        for index in range(model.njnt):
            name = model.joint(index).name.removesuffix("Play")
            if name in names:
                self._encoders[links[name].joint_index, model.jnt_qposadr[index]] = 1.0

        self._build = build
        self._settle(build)

    def reset(self) -> None:
        """Back to its start, limp, cool and charged. Its time runs on."""
        mujoco.mj_resetData(self.model, self.data)
        self._in_transit.clear()
        self.fell, self.down, self.supply = False, bool(self._build.lying), self.supply and Power()
        self._settle(self._build)

    def set_led(self, name: str, colour: Floats) -> None:
        self.model.site(name).rgba = (*colour, float(any(colour)))

    def _settle(self, build: Build) -> None:
        if build.lying:
            roll, pitch, pose = start = scattered(STARTS[build.lying], build.seed)
            self.data.qpos[2] = extent(start, (0.0, 0.0, -1.0))
        else:
            roll, pitch, pose = (0.0, SLUMP_PITCH, SLUMP) if build.slumped else (0.0, 0.0, CROUCH)
            self.data.qpos[2] = -rotate(from_euler(pitch=pitch), soles_to_torso_of(pose)[LEFT].position)[2]
        for link in LINKS.values():
            if link.parent:
                self.data.joint(link.joint_name).qpos = pose[link.joint_index]
        mujoco.mju_euler2Quat(self.data.qpos[3:7], np.array([roll, pitch, 0.0]), "XYZ")
        self._drive(np.array(pose), np.full(JOINT_COUNT, 0.0 if build.lying else 1.0))
        mujoco.mj_step(self.model, self.data, nstep=round((_SINKING_TIME if build.lying else SETTLING_TIME) / TIMESTEP))
        self._drive(np.array(pose), np.zeros(JOINT_COUNT))

    @property
    def time(self) -> float:
        return self._ticks * TIMESTEP

    @property
    def joint_positions(self) -> Array:
        return np.asarray(self._encoders @ self.data.qpos)

    @property
    def attitude(self) -> Floats:
        """The torso's roll, pitch and yaw."""
        return to_euler(tuple(self.data.xmat[1].tolist()))

    @property
    def pose(self) -> Floats:
        """The torso's x, y and heading."""
        return (*self.data.qpos[:2].tolist(), self.attitude[2])

    @property
    def true_pose(self) -> Floats:
        """The torso's position, and its attitude as a quaternion x, y, z, w."""
        x, y, z, qw, qx, qy, qz = self.data.qpos[:7].tolist()
        return x, y, z, qx, qy, qz, qw

    @property
    def stands(self) -> bool:
        """Whether it is upright on its legs."""
        height = self.data.qpos[2] - min(self.data.body(name).xpos[2] for name in SOLE_FRAMES)
        return bool(height > _TALL and self.data.xmat[1][8] > math.cos(_ERECT))

    @property
    def motor_torques(self) -> Array:
        """N·m at each joint, after gear losses and back EMF."""
        torques = np.zeros(JOINT_COUNT)
        torques[self._motors] = self.data.actuator_force - self._back_emf * self.data.actuator_velocity
        return torques

    @property
    def torque_limits(self) -> Array:
        """N·m that the stiffness which has reached each servo lets it drive with."""
        limits = np.zeros(JOINT_COUNT)
        limits[self._motors] = self._torque_limits[:, 1] * self._stiffnesses[self._motors]
        return limits

    @property
    def motor_currents(self) -> Array:
        return np.asarray(self.motor_torques * self._amperes_per_torque)

    @property
    def sole_wrenches(self) -> Array:
        """The floor's force and torque on the left and the right sole, in that sole's frame."""
        return np.asarray(-self.data.sensordata[6:18].reshape(2, 6))

    @property
    def power(self) -> float:
        """W that the motors draw. Braking gives none back."""
        return self._power(self.motor_currents)

    def _power(self, currents: Array) -> float:
        amperes = currents[self._motors]
        return float(np.maximum(amperes * VOLTAGE * self.data.actuator_force / self._torque_limits[:, 1], 0.0).sum())

    def read(self) -> SensorFrame:
        truth = self.data.sensordata
        if self._tipping:  # the gyro turns with the floor, for which the model turns gravity
            truth = truth.copy()
            x_axis, y_axis, _ = self.data.site("imu").xmat.reshape(3, 3)
            truth[:3] -= self._tipping * (self._uphill[0] * y_axis - self._uphill[1] * x_axis)
        frame = self._sensors.read(self.time, truth, self.joint_positions - self._zeros)
        if not self.supply:
            return frame
        return replace(frame, joint_temperatures=np.rint(self.supply.temperatures), battery=self.supply.charge)

    def push(self, impulse: complex) -> None:
        """N·s on the torso over the next 0.1 s: x ahead and y to the left, as the robot faces now."""
        ticks = round(_PUSH_TIME / TIMESTEP / self._substeps) * self._substeps
        force = Vector2(impulse).rotated(self.attitude[2]) / (ticks * TIMESTEP)
        self.data.xfrc_applied[1, :2], self._push_ends = (force.x, force.y), self._ticks + ticks

    def tip_floor(self, rate: float, bearing: float = 0.0) -> None:
        """From now on the whole floor gets steeper, at so many rad/s. Uphill is `bearing` rad to the left of x."""
        self._tipping, self._uphill = rate, np.array([math.cos(bearing), math.sin(bearing)])

    def weaken(self, share: float) -> None:
        """The legs' motors keep this share of their torque, as when hot or on a flat battery."""
        self._strengths[LEGS] = share

    def step(self, command: JointCommand) -> None:
        """Send a command on its way to the servos, and advance one cycle."""
        self._in_transit.append((self._ticks + self._delay, command.positions + self._zeros, command.stiffnesses))
        before, end = self.data.qpos[:2].tolist(), self._ticks + self._substeps
        while self._ticks < end:
            while self._in_transit and self._in_transit[0][0] <= self._ticks:
                self._drive(*self._in_transit.popleft()[1:])
            until = min(end, self._in_transit[0][0]) if self._in_transit else end
            self._advance(until - self._ticks)
            self._ticks = until
        if self.supply:
            currents = self.motor_currents
            self.supply.update(self._substeps * TIMESTEP, currents, self._power(currents))
        if self._ticks == self._push_ends:
            self.data.xfrc_applied[1] = 0.0
        if self._tipping:
            self._slope += self._tipping * self._substeps * TIMESTEP
            self.model.opt.gravity[:] = (
                *(-GRAVITY * math.sin(self._slope) * self._uphill),
                -GRAVITY * math.cos(self._slope),
            )
        self.path_length += math.dist(before, self.data.qpos[:2].tolist())
        if self.down:
            self.down = not self.stands
        elif self.data.xmat[1][8] < math.cos(_FALLEN_TILT):  # but a slumped robot leans as far, on flat soles
            self.down = any(self.data.body(name).xmat[8] < math.cos(_FLAT) for name in SOLE_FRAMES)
            self.fell |= self.down

    def _advance(self, ticks: int) -> None:
        if self.head_blow is None:
            mujoco.mj_step(self.model, self.data, nstep=ticks)
            return
        for _ in range(ticks):  # a blow is over within one cycle
            mujoco.mj_step(self.model, self.data)
            mujoco.mj_rnePostConstraint(self.model, self.data)
            self.head_blow = max(self.head_blow, math.hypot(*self.data.body("Head").cfrc_ext[3:]))

    def _drive(self, positions: Array, stiffnesses: Array) -> None:
        self.data.ctrl[:] = positions[self._motors]
        self._stiffnesses, shares, data = stiffnesses, stiffnesses[self._motors], self.data
        if (soft := (shares > 0.0) & (shares <= SOFT)).any():  # the back EMF takes nothing from a current limit
            towards_target = data.actuator_velocity * np.sign(data.ctrl - data.actuator_length)
            shares = np.minimum(shares + soft * np.maximum(towards_target, 0.0) / self._free_speeds, 1.0)
        if self._sticking:
            self._sticking.apply(self.model, stiffnesses)
        strengths = self._strengths * self.supply.strengths if self.supply else self._strengths
        shares = np.maximum(shares * strengths[self._motors], 1e-9)  # MuJoCo wants the range to stay open
        self.model.actuator_forcerange[:] = self._torque_limits * shares[:, None]
