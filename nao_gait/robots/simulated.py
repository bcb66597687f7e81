"""The MuJoCo robot as a back end."""

from __future__ import annotations

import time
from collections.abc import Callable

from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters
from nao_gait.problems import Cause, Problem
from nao_gait.robots.interface import check_push
from nao_gait.signals import JointCommand, SensorFrame
from nao_gait.sim.build import Build
from nao_gait.sim.link import Link
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.surroundings import Surroundings
from nao_gait.sim.terrain import terrain
from nao_gait.sim.viewer import open_viewer

_RESET = Problem.of(Cause.MOTORS_TAKEN, "the simulation was reset")


class SimulatedRobot:
    lock_step = True
    problem = ""
    name = "MuJoCo"

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        build = Build.from_parameters(parameters.sim)
        self.simulation = Simulation(build, parameters.robot.cycle, blocks := terrain(parameters.sim))
        self.surroundings = Surroundings(self.simulation, blocks, parameters.sim)
        self._link, self._arrived = Link(build), list[SensorFrame]()
        self.on_step: Callable[[], None] = lambda: None
        self._viewer = open_viewer(self.simulation) if parameters.sim.view else None
        self._due = time.monotonic()

    @property
    def true_pose(self) -> Floats:
        return self.simulation.true_pose

    def read(self) -> SensorFrame:
        while not self._arrived:
            now = time.monotonic()
            time.sleep(max(self._due - now, 0.0))
            self._due = max(self._due, now - 0.1) + self.parameters.robot.cycle / self.parameters.sim.speed
            self._arrived = self._link.deliver(self.surroundings.added_to(self.simulation.read()))
            if not self._arrived:
                self.write(self._command)
        return self._arrived.pop(0)

    def write(self, command: JointCommand) -> None:
        if self.problem:  # the stages still take it for the robot that it was
            self.problem = self.problem if command.stiffnesses.any() else ""
            command = command._replace(stiffnesses=0.0 * command.stiffnesses)
        self._command = command
        if self._arrived:  # the rest of a burst is answered within this cycle
            return
        self.simulation.step(command)
        self.on_step()
        if self._viewer:
            self._viewer.show()

    def set_led(self, name: str, colour: Floats) -> None:
        self.simulation.set_led(name, colour)

    def push(self, x: float, y: float) -> None:
        check_push(x, y)
        self.simulation.push(complex(x, y))

    def reset(self) -> None:
        self.simulation.reset()
        self.problem = _RESET

    def close(self) -> None:
        if self._viewer:
            self._viewer.close()
            self._viewer = None
