"""The simulated robot as a server sees it: it keeps time by the clock, and keeps its last command."""

from __future__ import annotations

import gc
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

import numpy as np

from nao_gait.model.joints import JOINT_COUNT
from nao_gait.model.senses import LEDS
from nao_gait.parameters import Parameters
from nao_gait.signals import JointCommand
from nao_gait.sim.build import Build
from nao_gait.sim.power import Power
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.surroundings import Surroundings
from nao_gait.sim.terrain import terrain
from nao_gait.sim.viewer import open_viewer

_NO_ECHO = 2.55  # m


class Body:
    def __init__(self, parameters: Parameters, cycle: float) -> None:
        # The protocol brings the link's delay with it.
        build = Build.from_parameters(parameters.updated({"sim.link_delay": 0.0}).sim)
        self.simulation, self.cycle = Simulation(build, cycle, blocks := terrain(parameters.sim)), cycle
        self.surroundings = Surroundings(self.simulation, blocks, parameters.sim)
        self.surroundings.sonars_on = False
        self.frame = self.surroundings.added_to(self.simulation.read())
        self.positions, self.stiffnesses = np.array(self.frame.joint_positions), np.zeros(JOINT_COUNT)
        self._supply = self.simulation.supply or Power()  # without sim.heat, one that never changes
        self.chest_button, self.head_sensors = 0.0, [0.0, 0.0, 0.0]  # set them to 1 for a touch
        self.chest_led = [0.0, 0.0, 0.0]  # red, green and blue
        self.hand_sensors, self.leds = [0.0] * 6, {name: [0.0, 0.0, 0.0] for name in LEDS}
        self._viewer = open_viewer(self.simulation) if parameters.sim.view else None
        self._due = time.monotonic()

    @property
    def sonar(self) -> list[float]:
        """As a robot gives it."""
        return [0.0 if math.isnan(echo) else min(echo, _NO_ECHO) for echo in self.surroundings.sonar]

    @property
    def bumpers(self) -> list[float]:
        return list(map(float, self.surroundings.bumpers))

    @property
    def touch(self) -> list[float]:
        return [self.chest_button, *self.head_sensors, *self.hand_sensors]

    @property
    def temperatures(self) -> list[float]:
        """°C in each joint, in whole degrees as a NAO gives them."""
        return [float(round(value)) for value in self._supply.temperatures.tolist()]

    @property
    def temperature_statuses(self) -> list[int]:
        """0 for a joint with all its stiffness, 1 with less, 2 with under 70 %, and 3 with none."""
        return [(left < 1.0) + (left < 0.7) + (left <= 0.0) for left in self._supply.heat_strengths.tolist()]

    @property
    def temperature(self) -> float:
        """Of the hottest joint. Setting it sets all, to try out a hot robot."""
        return max(self.temperatures)

    @temperature.setter
    def temperature(self, degrees: float) -> None:
        self._supply.temperatures[:] = degrees

    @property
    def battery(self) -> float:
        return self._supply.charge

    @battery.setter
    def battery(self, charge: float) -> None:
        self._supply.charge = charge

    def wait(self) -> None:
        """Until the end of this cycle. A computer that has fallen behind does not race to catch up."""
        now = time.monotonic()
        self._due = max(self._due, now - self.cycle) + self.cycle
        time.sleep(max(self._due - now, 0.0))

    def advance(self) -> None:
        self.simulation.step(JointCommand(self.positions.copy(), self.stiffnesses.copy()))
        self.frame = self.surroundings.added_to(self.simulation.read())
        if self._viewer:
            for name, colour in self.leds.items():
                self.simulation.set_led(name, tuple(colour))
            self._viewer.show()

    def close(self) -> None:
        if self._viewer:
            self._viewer.close()


class Server(Protocol):
    body: Body

    def step(self) -> None: ...

    def close(self) -> None: ...


@contextmanager
def serving(server: Server) -> Iterator[None]:
    """Runs the server in a thread, and closes it at the end."""
    done = threading.Event()

    def serve() -> None:
        while not done.is_set():
            server.step()

    thread = threading.Thread(target=serve, name="virtual robot")
    gc.freeze()  # a full collection in a large process would stall the robot for many cycles
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        server.close()
        gc.unfreeze()
