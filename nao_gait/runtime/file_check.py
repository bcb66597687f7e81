"""Opens the files that the parameters name, so that a bad one is refused before anything starts."""

from __future__ import annotations

from pathlib import Path

from nao_gait.calibration.file import Calibration
from nao_gait.parameters import Parameters
from nao_gait.sim.twin import Twin


def check_files(parameters: Parameters) -> None:
    """Raises ParameterError, which names the file."""
    if parameters.sim.twin:
        Twin.load(Path(parameters.sim.twin))
    if parameters.robot.calibration:
        Calibration.load(Path(parameters.robot.calibration))
