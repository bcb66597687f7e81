"""One robot's calibration, and its file."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

import yaml

from nao_gait.errors import FileError, UserError
from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import JOINT_NAMES
from nao_gait.numerics import Floats
from nao_gait.parameters import ParameterError, Spec
from nao_gait.reading.editing import edited
from nao_gait.reading.tree import read_values, unquoted

FORMAT, _ADDED_IN = 3, {"gyro_scale": 2, "servos": 3}
# Each section of the file, with its keys and what their values may be.
_SECTIONS = {
    "imu_mounting": (("roll", "pitch"), Spec(0.0, "", "rad", (-0.15, 0.15))),
    "fsr_gains": (CELL_NAMES, Spec(1.0, "", "", (0.5, 5.0))),
    "fsr_zeros": (CELL_NAMES, Spec(0.0, "", "N", (0.0, 5.0))),
    "joint_offsets": (JOINT_NAMES, Spec(0.0, "", "rad", (-0.1, 0.1))),
    "gyro_scale": (("x", "y", "z"), Spec(1.0, "", "", (0.7, 1.3))),
    "servos": (("delay", "softness", "briskness"), Spec(0.0, "", "", (0.0, 5.0))),
}
_SPECS = {f"{section}.{key}": spec for section, (keys, spec) in _SECTIONS.items() for key in keys}


@dataclass(frozen=True)
class Calibration:
    imu_mounting: Floats = (0.0, 0.0)  # roll and pitch of the IMU in the torso
    fsr_gains: Floats = (1.0,) * len(CELL_NAMES)  # true force = gain × (reading - zero)
    fsr_zeros: Floats = (0.0,) * len(CELL_NAMES)
    joint_offsets: Floats = (0.0,) * len(JOINT_NAMES)  # what an encoder reads when its joint is truly at zero
    gyro_scale: Floats = (1.0, 1.0, 1.0)  # what each axis reads, over the truth
    servos: Floats = (0.0, 0.0, 0.0)  # their delay in s, softness and briskness; 0 if no walk has found them

    def values(self) -> dict[str, float]:
        """By the names that `updated` takes."""
        return {f"{s}.{key}": value for s, entries in self._sections().items() for key, value in entries.items()}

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
            if version not in range(1, FORMAT + 1):
                shown = str(version).removesuffix(".0")
                raise ParameterError(f"its format is {shown}, but this nao_gait reads up to {FORMAT}; upgrade it")
            return cls().updated(values)
        except (FileError, ParameterError) as error:
            raise ParameterError(f"{path}: {error}") from None

    def _content_for(self, path: Path) -> bytes:
        """In a calibration file that is there already, only the values that differ change."""
        try:
            stored = self.load(path).values()
        except ParameterError:
            text = yaml.safe_dump({"nao_gait_calibration": FORMAT, **self._sections()}, sort_keys=False)
            return f"# Angles in rad, forces in N.\n{text}".encode()
        changes = {name: value for name, value in self.values().items() if value != stored[name]}
        needed = max((_ADDED_IN.get(name.partition(".")[0], 1) for name in changes), default=1)
        try:
            if needed > float(str(read_values(path)["nao_gait_calibration"])):  # else an earlier release can go on
                changes["nao_gait_calibration"] = needed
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
