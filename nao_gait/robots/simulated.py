"""The MuJoCo robot as a back end."""

from __future__ import annotations

import time
from collections.abc import Callable

from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters
from nao_gait.signals import JointCommand, SensorFrame
from nao_gait.sim.build import Build
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.terrain import terrain
from nao_gait.sim.viewer import open_viewer


class SimulatedRobot:
    lock_step = True
    problem = ""
    name = "MuJoCo"

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self.simulation = Simulation(
            Build.from_parameters(parameters.sim), parameters.robot.cycle, terrain(parameters.sim)
        )
        self.on_step: Callable[[], None] = lambda: None
        self._viewer = open_viewer(self.simulation) if parameters.sim.view else None
        self._due = time.monotonic()

    @property
    def true_pose(self) -> Floats:
        return self.simulation.true_pose

    def read(self) -> SensorFrame:
        now = time.monotonic()
        time.sleep(max(self._due - now, 0.0))
        self._due = max(self._due, now - 0.1) + self.parameters.robot.cycle / self.parameters.sim.speed
        return self.simulation.read()

    def write(self, command: JointCommand) -> None:
        self.simulation.step(command)
        self.on_step()
        if self._viewer:
            self._viewer.show()

    def close(self) -> None:
        if self._viewer:
            self._viewer.close()
            self._viewer = None
