"""One robot's calibration, its file, and a back end that applies it."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np
import yaml

from nao_gait.errors import FileError, UserError
from nao_gait.kinematics.spatial import from_euler
from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import JOINT_NAMES
from nao_gait.numerics import Floats
from nao_gait.parameters import ParameterError, Parameters, Spec
from nao_gait.reading.editing import edited
from nao_gait.reading.tree import read_values, unquoted
from nao_gait.robots.chest_light import Light
from nao_gait.robots.interface import Hardware, Robot
from nao_gait.safety.guard import within_ranges
from nao_gait.signals import JointCommand, SensorFrame

FORMAT = 1
CELLS = CELL_NAMES
# Each section of the file, with its keys and what their values may be.
_SECTIONS = {
    "imu_mounting": (("roll", "pitch"), Spec(0.0, "", "rad", (-0.15, 0.15))),
    "fsr_gains": (CELLS, Spec(1.0, "", "", (0.5, 5.0))),
    "fsr_zeros": (CELLS, Spec(0.0, "", "N", (0.0, 5.0))),
    "joint_offsets": (JOINT_NAMES, Spec(0.0, "", "rad", (-0.1, 0.1))),
}
_SPECS = {f"{section}.{key}": spec for section, (keys, spec) in _SECTIONS.items() for key in keys}


@dataclass(frozen=True)
class Calibration:
    imu_mounting: Floats = (0.0, 0.0)  # roll and pitch of the IMU in the torso
    fsr_gains: Floats = (1.0,) * len(CELLS)  # true force = gain × (reading - zero)
    fsr_zeros: Floats = (0.0,) * len(CELLS)
    joint_offsets: Floats = (0.0,) * len(JOINT_NAMES)  # what an encoder reads when its joint is truly at zero

    def updated(self, values: Mapping[str, object]) -> Calibration:
        """A copy with values such as `joint_offsets.LHipRoll`, each checked. Raises ParameterError."""
        sections = {section: dict(zip(keys, getattr(self, section))) for section, (keys, _) in _SECTIONS.items()}
        for name, value in values.items():
            if name not in _SPECS:
                raise ParameterError(
                    f"unknown key {name!r}; the nearest is {get_close_matches(name, _SPECS, 1, 0)[0]!r}"
                )
            section, _, key = name.partition(".")
            sections[section][key] = _SPECS[name].check(name, value)
        return Calibration(**{section: tuple(entries.values()) for section, entries in sections.items()})

    @classmethod
    def load(cls, path: Path) -> Calibration:
        try:
            values = {name: unquoted(value, 0.0) for name, value in read_values(path).items()}
            version = values.pop("nao_gait_calibration", None)
            if version is None:
                raise ParameterError("this is no calibration file: it lacks the key nao_gait_calibration")
            if not isinstance(version, int | float):
                raise ParameterError(
                    f"nao_gait_calibration is {version!r}, but has to be the format's number, {FORMAT}"
                )
            if version != FORMAT:
                shown = str(version).removesuffix(".0")
                raise ParameterError(f"its format is {shown}, but this nao_gait reads format {FORMAT}; upgrade it")
            return cls().updated(values)
        except (FileError, ParameterError) as error:
            raise ParameterError(f"{path}: {error}") from None

    def _content_for(self, path: Path) -> bytes:
        """In a calibration file that is there already, only the values that differ change."""
        sections = self._sections()
        try:
            stored = self.load(path)._sections()
        except ParameterError:
            text = yaml.safe_dump({"nao_gait_calibration": FORMAT, **sections}, sort_keys=False)
            return f"# Angles in rad, forces in N.\n{text}".encode()
        changes = {f"{s}.{k}": v for s in sections for k, v in sections[s].items() if v != stored[s][k]}
        try:
            return edited(path, changes)
        except FileError as error:
            raise ParameterError(f"{path}: {error}") from None

    def _sections(self) -> dict[str, dict[str, float]]:
        return {
            s: {k: round(float(v), 5) for k, v in zip(keys, getattr(self, s))} for s, (keys, _) in _SECTIONS.items()
        }

    def save(self, path: Path) -> None:
        """Atomic: whatever happens, the file holds either the old calibration or the new one."""
        content, target = self._content_for(path), path.resolve()
        try:
            with tempfile.TemporaryDirectory(dir=target.parent, prefix=".calibration") as folder:
                with (Path(folder) / target.name).open("wb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
                if target.exists():
                    shutil.copymode(target, file.name)
                os.replace(file.name, target)
        except OSError as error:
            raise UserError(f"cannot write {path}: {error.strerror}") from None


class CalibratedRobot:
    """Corrects a back end's sensors and commands, so that all stages see a true robot."""

    def __init__(self, robot: Robot, calibration: Calibration) -> None:
        self._robot, self._hardware = robot, robot if isinstance(robot, Hardware) else None
        self._imu_to_torso = np.reshape(from_euler(*calibration.imu_mounting), (3, 3))
        self._gains, self._zeros = np.array(calibration.fsr_gains), np.array(calibration.fsr_zeros)
        self._offsets = np.array(calibration.joint_offsets)

    @property
    def parameters(self) -> Parameters:
        return self._robot.parameters

    @parameters.setter
    def parameters(self, parameters: Parameters) -> None:
        self._robot.parameters = parameters

    @property
    def name(self) -> str:
        return self._robot.name

    @property
    def lock_step(self) -> bool:
        return self._robot.lock_step

    @property
    def problem(self) -> str:
        return self._robot.problem

    @property
    def true_pose(self) -> Floats:
        return self._robot.true_pose

    @property
    def link_figures(self) -> Mapping[str, object]:
        return self._hardware.link_figures if self._hardware else {}

    def show(self, light: Light) -> None:
        if self._hardware:
            self._hardware.show(light)

    def read(self) -> SensorFrame | None:
        frame = self._robot.read()
        if frame is None:
            return None
        with np.errstate(all="ignore"):  # the gate deals with values that are not finite
            raw_gyro = np.asarray(frame.gyro)
            gyro = self._imu_to_torso @ raw_gyro
            gyro[2] *= raw_gyro[2] != 0.0  # a V4's missing axis has to stay exactly zero
            return replace(
                frame,
                gyro=gyro,
                acceleration=self._imu_to_torso @ np.asarray(frame.acceleration),
                foot_forces=(self._gains * (np.ravel(frame.foot_forces) - self._zeros)).clip(0.0).reshape(2, 4),
                joint_positions=np.asarray(frame.joint_positions) - self._offsets,
            )

    def write(self, command: JointCommand) -> None:
        positions = within_ranges(
            tuple((command.positions + self._offsets).tolist()), tuple(command.positions.tolist())
        )
        self._robot.write(JointCommand(np.array(positions), command.stiffnesses))

    def close(self) -> None:
        self._robot.close()
