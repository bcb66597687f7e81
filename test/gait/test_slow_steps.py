"""Long step times on the gaits that go by the clock."""

import pytest

from nao_gait import Mode, Velocity
from nao_gait.parameters import SPECS, files
from nao_gait.sim.trials import Rig

from rates import robots, slow_but


@pytest.mark.parametrize("generator", slow_but([0], ["lip", "natural"]))
@robots(1, 3)
def test_the_longest_step_time_set_in_mid_walk_leaves_a_cautious_robot_walking(generator, seed):
    rig = Rig.awake(files.load(overrides={"gait.generator": generator, "sim.seed": seed}).made_cautious())
    rig.run(2.0 + 0.1 * (seed % 4), Velocity(0.2))
    rig.walker.set_parameters({f"{generator}.step_time": SPECS[f"{generator}.step_time"].bounds[1]})
    assert rig.run(5.0, Velocity(0.2)).x > 0.06
    rig.run(3.5)
    assert (rig.simulation.fell, rig.walker.status.mode, rig.walker.warnings) == (False, Mode.STANDING, ())
