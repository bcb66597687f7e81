"""The Gymnasium environment."""

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from nao_gait import Velocity
from nao_gait.parameters import files
from nao_gait.sim.trials import Rig

NAME, ZERO = "nao_gait.gym:nao_gait/Walk-v0", np.zeros(11, np.float32)


@pytest.mark.parametrize("action", ["offset", pytest.param("raw", marks=pytest.mark.slow)])
@pytest.mark.filterwarnings("error")
def test_it_passes_gymnasiums_checker(action):
    check_env(gymnasium.make(NAME, action=action).unwrapped, skip_render_check=True)


def test_a_zero_action_is_our_walk_to_the_bit_on_the_robot_that_the_seed_draws():
    environment = gymnasium.make(NAME)
    robots = [environment.reset(seed=seed, options={"request": (0.2, 0.0, 0.0)})[1]["robot"] for seed in (2, 1)]
    steps = [environment.step(ZERO) for _ in range(250)]
    rig = Rig(files.load(overrides={"sim.seed": robots[1], "sim.heat": False})).wake()
    rig.run(251 * 0.012, Velocity(0.2))
    assert robots[0] != robots[1]
    assert steps[-1][0][19:30].tolist() == np.float32(rig.walker.readings.joint_positions[7:18]).tolist()
    assert np.mean([reward for _, reward, *_ in steps[-50:]]) > 0.6


def test_raw_targets_that_topple_the_robot_end_the_episode():
    environment = gymnasium.make(NAME, action="raw")
    environment.reset(seed=0)
    last = next(step for _ in range(400) if (step := environment.step(ZERO - 1.0))[2])
    assert last[1] < -5.0


@pytest.mark.parametrize("mode", ["sync", pytest.param("async", marks=pytest.mark.slow)])
def test_it_works_in_a_vector_environment(mode):
    gymnasium.make(NAME)
    environments = gymnasium.make_vec("nao_gait/Walk-v0", 2, vectorization_mode=mode, max_episode_steps=3)
    first, _ = environments.reset(seed=0)
    timed_out = [environments.step(environments.action_space.sample())[3].all() for _ in range(5)]
    environments.close()
    assert (first.shape, (first[0] != first[1]).any()) == ((2, 63), True)
    assert timed_out == [False, False, True, False, False]
