"""Tries the files and the login that the parameters name, so that a bad one is refused before anything starts."""

from __future__ import annotations

from pathlib import Path

from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.robots.lola.tunnel import destination_of
from nao_gait.sim.terrain import terrain
from nao_gait.sim.twin import Twin


def check_files(parameters: Parameters) -> None:
    """Raises UserError, which names the file."""
    if parameters.lola.ssh:
        if parameters.robot.backend != "lola" or parameters.simulated:
            raise UserError("lola.ssh is for a V6 over LoLA; use it with the robot lola, and with no other")
        destination_of(parameters.lola)
    terrain(parameters.sim)
    if parameters.sim.twin:
        Twin.load(Path(parameters.sim.twin))
    if parameters.robot.calibration:
        Calibration.load(Path(parameters.robot.calibration))
