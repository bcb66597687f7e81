"""A robot whose motors an earlier program has left on."""

from contextlib import closing

import numpy as np
import pytest

from nao_gait import Mode, Walker
from nao_gait.model.joints import LEGS
from nao_gait.parameters import files
from nao_gait.robots import connect
from nao_gait.signals import JointCommand
from nao_gait.virtual.lola import LolaServer

from rates import slow_but


class Found:
    """The lola back end and a new `Walker` beside the virtual robot, a cycle at a time."""

    def __init__(self, socket_path, start):
        self.server = LolaServer(files.load(overrides={"lola.socket": socket_path, "sim.start": start}))
        self.body, parameters = self.server.body, files.load_for("lola", None, [], {"lola.socket": socket_path})
        simulation, earlier = self.body.simulation, Walker(parameters)
        command = JointCommand(simulation.joint_positions, np.ones(25))
        if start == "crouched":
            earlier.wake()
            for _ in range(250):
                simulation.step(command := earlier.step(simulation.read()))
        self.body.positions[:], self.body.stiffnesses[:] = command
        self.robot, self.walker, self.stiffnesses = connect(parameters), Walker(parameters), []
        simulation.head_blow, self.body.wait = 0.0, self.answer

    def answer(self):
        self.robot.write(self.walker.step(self.robot.read(), problem=self.robot.problem))

    def run(self, seconds):
        for _ in range(round(seconds / 0.012)):
            self.server.step()
            self.stiffnesses.append(self.body.stiffnesses[LEGS].max())
        return self.walker.status

    def close(self):
        self.robot.close()
        self.server.close()


@pytest.mark.parametrize(
    ("start", "cause", "named"),
    slow_but(
        [0, 3],
        [
            ("back", "rest", "asked to rest"),
            ("front", "button", "chest button"),
            ("left", "heat", "has to cool"),
            ("crouched", "rest", "asked to rest"),
        ],
    ),
)
def test_it_is_stiff_until_rest_a_button_or_heat_releases_it_softly(socket_path, start, cause, named):
    with closing(Found(socket_path, start)) as found:
        assert found.run(1.0).mode is Mode.STIFF
        found.walker.stop()
        assert found.run(0.2).mode is Mode.STIFF
        assert min(found.stiffnesses) == 1.0
        if cause == "rest":
            assert found.walker.rest().accepted
        elif cause == "button":
            found.body.chest_button = 1.0
        else:
            found.body.temperature = 85.0
        status = found.run(7.0 if cause == "heat" else 4.0)
        assert status.mode is (Mode.LIMP if start == "crouched" else Mode.FALLEN)
        assert named in status.reason
        assert not found.body.stiffnesses.any()
        assert sum(0.0 < stiffness < 0.25 for stiffness in found.stiffnesses) > 5
        assert (found.body.simulation.fell, found.body.simulation.head_blow < 100.0) == (False, True)


@pytest.mark.parametrize(("start", "call"), slow_but([0], [("crouched", "wake"), ("back", "get_up")]))
def test_it_can_be_woken_or_got_up(socket_path, start, call):
    with closing(Found(socket_path, start)) as found:
        found.run(0.5)
        assert getattr(found.walker, call)().accepted
        assert found.run(7.5).mode is Mode.STANDING
        assert min(found.stiffnesses) > 0.0
