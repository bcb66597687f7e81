"""Plays short windows of a run's commands to a simulated robot, each from the state that was measured at its start.

Nothing balances the simulated robot, so a long window would end in a fall whatever its values.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from nao_gait.identification.motion import Motion
from nao_gait.identification.tilt import tilts_of
from nao_gait.model.dimensions import LEFT_SOLE_PADS, PAD_RADIUS
from nao_gait.model.joints import JOINT_COUNT, LEGS
from nao_gait.model.links import LINKS, SOLE_FRAMES
from nao_gait.signals import Array
from nao_gait.sim.build import Build
from nao_gait.sim.engine import mujoco
from nao_gait.sim.mjcf import TIMESTEP, mjcf

LONGEST_DEAD_TIME = 0.14  # s
SETTLING = 0.1  # s at a window's start that do not count, as the gears and the soles find their places
_USUAL_LAG = 0.024  # s of a servo
_SINKING = 0.0004  # m that a loaded pad is in the floor


class Played(NamedTuple):
    """By window and frame."""

    joints: Array  # the legs'
    tilt: Array


class Rollouts:
    def __init__(self, motion: Motion, rates: Array, tilt: Array, starts: list[int], frames: int) -> None:
        """`rates` and `tilt` are the torso's, for the whole run."""
        log = self._log = motion.log
        self.frames = np.add.outer(starts, np.arange(frames)).astype(int)
        self.measured = Played(log.joints[self.frames][..., LEGS], tilt[self.frames])
        # The frames' own times jitter, but a robot's cycle does not.
        self._cycles = np.diff(log.time[self.frames[:, (0, -1)]])[:, 0] / (frames - 1)
        self.cycle, self._steps = motion.cycle, int(self._cycles.max() * frames / TIMESTEP)

        model = _model(Build())
        links = {link.joint_name: link.joint_index for link in LINKS.values() if link.parent}
        self._motors = [links[model.actuator(index).name] for index in range(model.nu)]
        self._places = {model.joint(name).qposadr[0]: index for name, index in links.items()}
        self._plays = [
            (index, model.joint(name).qposadr[0], model.joint(f"{name}Play").qposadr[0])
            for name, index in links.items()
            if LEGS.start <= index < LEGS.stop
        ]
        self._encoders = np.zeros((model.nq, JOINT_COUNT))
        for index, motor, play in {entry[0]: entry for entry in reversed(self._plays)}.values():
            self._encoders[[motor, play], index] = 1.0
        self._states = np.array([self._state(model, motion, rates, tilt, start) for start in starts])

    def play(self, build: Build) -> Played:
        """Its play must not be zero, as the model would lack those joints."""
        model, states, starts = _model(build), self._states.copy(), self.frames[:, 0]
        motors = self._log.commands[starts - round((build.dead_time + _USUAL_LAG) / self.cycle)]
        for index, motor, play in self._plays:
            most = build.of_joint(index).play
            states[:, 1 + play] = (states[:, 1 + motor] - motors[:, index]).clip(-most, most)
            states[:, 1 + motor] -= states[:, 1 + play]
        controls = np.array([self._controls(*window, build.dead_time) for window in zip(self.frames, self._cycles)])
        moved, _ = mujoco.rollout.rollout(model, mujoco.MjData(model), states, controls)
        positions = np.concatenate([states[:, None], moved], axis=1)[..., 1 : 1 + model.nq]
        steps = np.outer(self._cycles, np.arange(self.frames.shape[1])) / TIMESTEP
        seen = _sampled(positions, steps)
        up = Rotation.from_quat(seen[..., (4, 5, 6, 3)].reshape(-1, 4)).as_matrix()[:, 2]
        return Played((seen @ self._encoders)[..., LEGS], tilts_of(up).reshape(*steps.shape, 2))

    def errors(self, build: Build) -> Array:
        """rad by which the simulated leg joints differ from the measured ones, by window and frame."""
        return np.asarray(self.play(build).joints - self.measured.joints)[:, round(SETTLING / self.cycle) :]

    def _controls(self, frames: Any, cycle: float, dead_time: float) -> Array:
        """The mean target over each step of the physics, so that the result changes smoothly with the dead time."""
        before = int(LONGEST_DEAD_TIME / cycle) + 1
        commands = self._log.commands[frames[0] - before : frames[-1] + 1, self._motors]
        sums = np.vstack([np.zeros(len(self._motors)), commands.cumsum(axis=0)])
        places = before + (np.arange(self._steps + 1) * TIMESTEP - dead_time) / cycle
        return np.asarray(np.diff(_sampled(sums[None], places[None])[0], axis=0) * cycle / TIMESTEP)

    def _state(self, model: Any, motion: Motion, rates: Array, tilt: Array, frame: int) -> Array:
        """The sole that carries stands on its lowest pad, and the point where it presses is at rest."""
        data, joints = mujoco.MjData(model), motion.log.joints
        speeds = (joints[frame + 1] - joints[frame - 1]) / (2.0 * motion.cycle)
        for place, index in self._places.items():
            data.qpos[place], data.qvel[place - 1] = joints[frame, index], speeds[index]
        mujoco.mju_euler2Quat(data.qpos[3:7], np.array([*tilt[frame], 0.0]), "XYZ")
        data.qvel[3:6] = rates[frame - 1 : frame + 1].mean(axis=0)
        mujoco.mj_kinematics(model, data)
        mujoco.mj_comPos(model, data)
        sole = model.body(SOLE_FRAMES[motion.loads[frame].argmax()])
        pads = data.geom_xpos[sole.geomadr[0] :][: len(LEFT_SOLE_PADS)] - (0.0, 0.0, PAD_RADIUS)
        pressing = pads[pads[:, 2] < pads[:, 2].min() + 2.0 * _SINKING].mean(axis=0)
        jacobian = np.zeros((3, model.nv))
        mujoco.mj_jac(model, data, jacobian, None, pressing, sole.id)
        data.qvel[:3] -= jacobian @ data.qvel
        data.qpos[2] -= pads[:, 2].min() + _SINKING
        return np.concatenate([[0.0], data.qpos, data.qvel])


def _sampled(rows: Array, places: Array) -> Array:
    """For each window, its rows at these fractional places."""
    below, window = places.astype(int).clip(0, rows.shape[1] - 2), np.arange(len(rows))[:, None]
    return np.asarray(
        rows[window, below] + (places - below)[..., None] * (rows[window, below + 1] - rows[window, below])
    )


def _model(build: Build) -> Any:
    model = mujoco.MjModel.from_xml_string(mjcf(build))
    pads = np.isin(model.geom_bodyid, [0, *(model.body(name).id for name in SOLE_FRAMES)])
    model.geom_contype[~pads] = model.geom_conaffinity[~pads] = 0  # nothing else touches in a walk, and it saves time
    model.opt.disableflags |= mujoco.mjtDisableBit.mjDSBL_SENSOR
    return model
