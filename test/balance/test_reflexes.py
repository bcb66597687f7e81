"""Each reflex that is on by default, in physics. These take the defaults, so they fail if one is turned off."""

import copy

import numpy as np
import pytest

from nao_gait import Velocity
from nao_gait.benchmarks.catalogue import FIGURES
from nao_gait.benchmarks.trials import measures, reflexes, searches
from nao_gait.parameters import files
from nao_gait.signals import STILL

from rates import only_if, robots

NOMINAL, WORN = (files.load(overrides={"sim.build": build}) for build in ("nominal", "worn"))
STROLL = Velocity(0.15)


def without(reflex, parameters=NOMINAL):
    return parameters.updated(reflexes.REFLEX_TRIALS[reflex].off)


def pushed(parameters, seed, request, impulse, read, seconds=0.6):
    """What `read` gives in each cycle after the push."""
    rig, seen = measures.awake(parameters, seed), []
    rig.run(1.5, request)
    rig.simulation.push(impulse)
    rig.run(seconds, request, lambda rig: seen.append(read(rig)))
    return np.array(seen)


def planned_soles(rig):
    return rig.walker.supervisor.output[0][1:3]


@robots(1)
def test_on_a_sill_the_measured_force_cuts_the_tilt_and_the_peak_load_by_a_fifth(seed):
    on, off = (reflexes.along_a_sill(parameters, seed) for parameters in (NOMINAL, without("landing by force")))
    assert NOMINAL.landing.cushion_damping == 0.0
    assert on.tilt_deg < 0.8 * off.tilt_deg
    assert on.peak_load < 0.8 * off.peak_load


@robots(1)
def test_the_swing_legs_lead_lowers_a_worn_robots_tracking_error(seed):
    assert measures.swing_error(WORN, seed) < measures.swing_error(without("swing lead", WORN), seed)


@robots(slow=1)
def test_swing_tracking_lowers_the_tracking_error(seed):
    plain = without("swing lead")
    learnt, led, neither = (
        measures.swing_error(p, seed) for p in (plain.updated({"swing.tracking": True}), NOMINAL, plain)
    )
    assert max(learnt, led) < neither


@robots(1)
def test_a_push_from_behind_lengthens_the_step(seed):
    def longest_step(parameters):
        soles = pushed(parameters, seed, STROLL, 3.0, planned_soles)
        return np.abs(soles[:, 0, 0] - soles[:, 1, 0]).max()

    assert longest_step(NOMINAL) > longest_step(without("moving the step")) + 0.03


@robots(1)
def test_the_swing_sole_stays_nearer_to_level_while_the_body_pitches(seed):
    def toes_up(parameters):
        return -pushed(parameters, seed, STROLL, 2.0, planned_soles)[:, :, 4].min()

    assert toes_up(NOMINAL) > toes_up(without("level swing sole")) + 0.02


@robots(1)
def test_the_steps_give_way_to_a_body_that_is_held_back(seed):
    def slowest(parameters):
        return pushed(parameters, seed, Velocity(0.35), -2.4, lambda rig: rig.walker.status.applied.x, 0.44).min()

    assert slowest(NOMINAL) < slowest(without("giving way")) - 0.005


@robots(1)
def test_the_swing_foot_reaches_for_the_floor_when_the_body_tips_aside(seed):
    def deepest(parameters):
        return pushed(parameters, seed, STROLL, 2.4j, planned_soles)[:, :, 2].min()

    assert deepest(NOMINAL) < deepest(without("waiting and reaching")) - 0.002


@robots(1)
def test_the_feet_are_further_apart_in_a_walk(seed):
    soles = pushed(NOMINAL, seed, STROLL, 0.0, planned_soles)
    assert np.mean(soles[:, 0, 1] - soles[:, 1, 1]) > NOMINAL.gait.stance_width + 0.01


@robots(1)
def test_the_soles_feel_a_slope_sooner_than_the_torso(seed):
    def lean(parameters):
        rig = measures.awake(parameters, seed)
        rig.run(1.0, STROLL)
        rig.simulation.tip_floor(0.15)
        rig.run(1.2, STROLL)
        return abs(rig.walker.supervisor.gait.ground.slope)

    assert lean(NOMINAL) > 1.3 * lean(without("feeling the slope"))


@robots(1)
def test_on_a_rough_floor_it_lifts_its_feet_higher_and_lowers_its_top_speed(seed):
    careful = measures.awake(NOMINAL, seed, world="tiles", tile_height=0.014)
    while careful.walker.supervisor.gait.generator.roughness.value < 0.4:
        only_if(careful.simulation.time < 12.0)
        careful.run(0.1, STROLL)
    careless = copy.deepcopy(careful)
    careless.walker.parameters = without("care on a rough floor", careful.walker.parameters)

    def next_steps(rig):
        rig.run(0.012, STROLL)
        top_speed, heights = rig.walker.supervisor.gait.limited(Velocity(1.0), rig.walker.parameters, 1.0).x, []
        rig.run(0.6, STROLL, lambda rig: heights.append(max(sole[2] for sole in planned_soles(rig))))
        return np.mean(heights), top_speed

    (lift, top_speed), (plain_lift, plain_top_speed) = map(next_steps, (careful, careless))
    assert lift > plain_lift + 0.001
    assert top_speed < 0.95 * plain_top_speed


@robots(1)
def test_a_body_that_pitches_lowers_the_top_speed(seed):
    calm = NOMINAL.updated({"limits.rough_slowing": 0.0})
    top_speeds = pushed(
        calm, seed, STROLL, 3.0, lambda rig: rig.walker.supervisor.gait.limited(Velocity(1.0), calm, 1.0).x
    )
    assert top_speeds[-1] < 0.97 * top_speeds[0]


@pytest.mark.parametrize(
    ("trial", "most"),
    [("falls_in_16_pushed_forward", 4), ("falls_in_16_pushed_aside", 2), ("falls_in_16_pushed_aside_in_a_sprint", 5)],
)
@robots(slow=2, sound=0.9)
def test_few_of_16_hard_pushes_topple_a_walking_robot(trial, most, seed):
    assert FIGURES[trial].trial(NOMINAL, seed=seed) <= most


@pytest.mark.parametrize(("name", "on", "off"), [("balance.hips", True, False), ("balance.ankle_yield", 0.8, 0.0)])
@robots(slow=2, sound=0.95)
def test_a_standing_strategy_saves_a_push_without_a_step_that_a_stiff_stand_does_not(name, on, off, seed):
    too_hard = searches.push_without_a_step(WORN.updated({name: off}), 1.0, seed, 1 / 128) + 1 / 128
    rig = measures.awake(WORN.updated({"balance.stepping": False, name: on}), seed)
    rig.run(1.0)
    assert measures.survives(rig, STILL, too_hard)
