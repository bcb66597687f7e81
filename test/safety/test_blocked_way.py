"""Kerbs, walls, edges and ridges, in physics: which of them block the way, and that none is a sensor's fault."""

import math

import mujoco
import numpy as np
import pytest

from nao_gait import Mode, Outcome, Velocity
from nao_gait.benchmarks.trials.measures import awake
from nao_gait.parameters import files
from nao_gait.sim.terrain import Block

from rates import only_if, robots, slow_but
from support import awake_rig

WALK = Velocity(0.2)
KERB, WALL, TABLE = (Block((0.8, 0, z), (0.6, 4, height)) for z, height in ((0.025, 0.05), (0.3, 0.6), (0.38, 0.04)))


@pytest.mark.parametrize("obstacle", slow_but([0], [KERB, WALL, TABLE]), ids=["kerb", "wall", "table"])
@pytest.mark.parametrize("away", slow_but([0], [Velocity(-0.1), Velocity(y=0.1)]), ids=["back", "aside"])
@robots(1, sound=0.8)
def test_a_blocked_robot_stands_and_can_leave_at_once(obstacle, away, seed):
    rig = awake_rig(seed, obstacles=[obstacle])
    rig.run(7.0, WALK)
    assert rig.walker.status.mode is Mode.STANDING
    assert "blocked" in rig.walker.status.reason
    assert "blocked" in rig.walker.warnings[0]
    assert rig.estimate.odometry[0] == pytest.approx(rig.simulation.pose[0], abs=0.15)
    made = rig.run(3.0, away)
    assert np.dot(made, away) / 0.1 > 0.04
    assert (rig.walker.warnings, rig.simulation.fell) == ((), False)


@robots(slow=6, sound=0.85)
def test_a_toe_that_catches_on_a_tile_is_no_blocked_way(seed):
    rig, said, caught = awake(files.load(), seed, world="tiles", tile_height=0.012), set(), []

    def note(rig):
        said.update(rig.walker.warnings)
        caught.append((np.abs(rig.simulation.data.contact.frame[:, 0]) > 0.7).any())  # a contact that faces along x

    rig.run(6.0, Velocity(0.15), note)
    only_if(any(caught))
    assert (said, rig.simulation.fell) == (set(), False)
    assert rig.simulation.pose[0] > 0.6


@pytest.mark.parametrize("build", ["nominal", "worn"])
@robots(slow=3)
def test_a_stop_with_a_shell_on_an_edge_is_no_lift_and_no_numb_foot(build, seed):
    rig = awake(files.load(), seed, build=build, world="tiles", tile_height=0.008)
    rig.run(3.2 + 0.07 * seed % 1.3, Velocity(0.15))
    rig.run(1.5)
    touching = rig.simulation.model.geom_type[rig.simulation.data.contact.geom]
    only_if((touching == mujoco.mjtGeom.mjGEOM_MESH).any())  # only the shells are meshes
    rig.run(3.5)
    assert (rig.walker.status.mode, rig.walker.warnings) == (Mode.STANDING, ())


@robots(slow=3, sound=0.95)
def test_a_robot_that_stops_with_both_shells_on_a_ridge_is_not_lifted(seed):
    rig = awake_rig(seed, obstacles=[Block((0.325 + 0.005 * (seed % 2), 0, 0), (0.03, 2, 0.012))])
    modes, felt_nothing = set(), []

    def note(rig):
        modes.add(rig.walker.status.mode)
        felt_nothing.append(rig.walker.supervisor._context.hazards.lifted)

    while rig.simulation.pose[0] < 0.29 and rig.simulation.time < 9.0:
        rig.run(0.06, Velocity(0.1), note)
    rig.run(2.5, watch=note)
    only_if(any(felt_nothing))
    assert Mode.LIFTED not in modes
    assert not rig.simulation.fell


@robots(slow=1, sound=0.95)
def test_the_blows_of_a_kerb_are_no_fault_of_the_accelerometer(seed):
    kerb = Block((0.88, 0, 0), (0.6, 4, 0.12))
    rig = awake_rig(seed, obstacles=[kerb])
    rig.run(8.0, Velocity(0.25))
    assert rig.walker.status.mode is Mode.STANDING
    assert rig.walker.warnings == ("the way ahead is blocked: the steps get nowhere",)


@pytest.mark.parametrize("distance", [0.65, 0.75])
@robots(slow=1, sound=0.9)
def test_a_robot_that_is_blocked_on_a_new_downhill_slope_keeps_its_soles_fitted_to_it(distance, seed):
    rig = awake_rig(seed, obstacles=[Block((distance + 0.3, 0, 0), (0.6, 4, 0.12))])
    for tipping, seconds in ((0.0, 2.0), (math.radians(-5.0), 2.0), (0.0, 7.0)):
        rig.simulation.tip_floor(tipping)
        rig.run(seconds, Velocity(0.15))
    assert (rig.walker.status.mode, rig.simulation.fell) == (Mode.STANDING, False)
    assert "blocked" in rig.walker.status.reason


@robots(1, 3, sound=0.85)
def test_a_goal_behind_a_kerb_fails_as_blocked(seed):
    rig = awake_rig(seed, obstacles=[KERB])
    goal = rig.walker.walk_to(2.0, 0.0)
    rig.run(7.0)
    assert (goal.outcome, "blocked" in goal.reason, rig.simulation.fell) == (Outcome.ABORTED, True, False)
