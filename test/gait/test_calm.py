"""The default walk is as tall and calm as its speed, its floor and its balance allow."""

from dataclasses import replace

import numpy as np
import pytest

from nao_gait import Velocity
from nao_gait.benchmarks.trials.measures import awake, is_up, peak_load
from nao_gait.benchmarks.trials.standing import heat_in_a_walk, leg_heat
from nao_gait.gait.calmness import Calmness, affordable
from nao_gait.model.joints import LEGS
from nao_gait.parameters import SPECS, Parameters, files
from nao_gait.signals import STILL, Estimate, Floor, ServoState

from rates import robots, slow_but

NOMINAL = files.load(overrides={"sim.build": "nominal"})
STROLL, CALM = Velocity(0.15), Parameters().calm


def share(rig):
    return rig.walker.supervisor.output[0].calm.share


@pytest.mark.parametrize(
    ("asked", "made", "slope", "roughness", "wanted"),
    [
        (STROLL, STROLL, 0.0, 0.0, 1.0),
        (Velocity(0.4), STROLL, 0.0, 0.0, 0.0),
        (STROLL, Velocity(0.4), 0.0, 0.0, 0.0),
        (Velocity(y=0.2), STILL, 0.0, 0.0, 0.0),
        (Velocity(yaw=2.0), STILL, 0.0, 0.0, 0.0),
        (STROLL, STROLL, -0.1, 0.0, 0.0),
        (STROLL, STROLL, 0.0, 1.0, 0.0),
    ],
)
def test_speed_a_slope_and_a_rough_floor_each_end_the_calm(asked, made, slope, roughness, wanted):
    estimate = Estimate.at_rest(0.012).carrying(floor=Floor(pitch=slope))
    assert affordable(asked, made, estimate, roughness, 0.0, CALM) == wanted


def test_a_soft_robot_is_brisk_only_sideways():
    soft = Estimate.at_rest(0.012).carrying(servos=ServoState(softness=1.8))
    assert [affordable(asked, STILL, soft, 0.0, 0.0, CALM) for asked in (STROLL, Velocity(y=-0.05))] == [1.0, 0.0]


@pytest.mark.parametrize("hip_height", [0.19, 0.215, 0.235, 0.2475])
@pytest.mark.parametrize("end", [0, 1])
def test_any_parameters_leave_the_hips_within_reach_and_the_steps_within_their_bounds(hip_height, end):
    ends = {name: spec.bounds[end] for name, spec in SPECS.items() if name.startswith("reactive.") and not spec.gone}
    ends |= {name: spec.bounds[end] for name, spec in SPECS.items() if name.endswith("_factor") or name == "calm.rise"}
    calmness, parameters = Calmness(), Parameters().updated(ends)
    for _ in range(400):
        calmness.update(0.012, 1.0, None, hip_height, parameters.calm)
    assert hip_height + calmness.rise <= max(hip_height, 0.238)
    assert 0.0 <= calmness.state.straightness < 1.0
    for name, value in vars(calmness.shape(parameters)).items():
        SPECS[f"reactive.{name}"].check(name, value)


@pytest.mark.parametrize(
    ("build", "speed"), slow_but([0], [("nominal", 0.2), ("nominal", 0.1), ("worn", 0.1), ("worn", 0.2)])
)
@robots(1)
def test_it_makes_at_most_seven_tenths_of_the_brisk_walks_heat(build, speed, seed):
    calm = NOMINAL.updated({"sim.build": build})
    brisk = heat_in_a_walk(calm.updated({"calm.share": 0.0}), Velocity(speed), seed)
    assert heat_in_a_walk(calm, Velocity(speed), seed) < 0.7 * brisk


@robots(1)
def test_a_push_makes_it_brisk_at_once_and_it_calms_down_again(seed):
    rig, shares = awake(NOMINAL, seed), []
    rig.run(3.0, STROLL)
    assert share(rig) > 0.9
    rig.simulation.push(2.5)
    rig.run(0.5, STROLL, lambda rig: shares.append(share(rig)))
    assert min(shares) == 0.0
    rig.run(9.0, STROLL)
    assert (is_up(rig), share(rig) > 0.9) == (True, True)


@robots(1)
def test_it_stays_brisk_where_a_lost_link_would_freeze_it(seed):
    rig = awake(NOMINAL, seed)
    rig.spoil = lambda frame: replace(frame, round_trip=0.002)
    rig.run(2.0, STROLL)
    assert share(rig) == 0.0


@robots(slow=2)
def test_a_warm_robot_walks_cooler_at_the_same_speed(seed):
    def walk(temperature):
        rig = awake(NOMINAL, seed)
        rig.simulation.supply.temperatures[LEGS] = temperature
        rig.run(6.0, Velocity(0.31))
        before = rig.travel[0]
        return leg_heat(rig, 6.0, Velocity(0.31)), (rig.travel[0] - before) / 6.0, rig.walker.warnings

    (cold, _, _), (warm, speed, warnings) = walk(38.0), walk(66.0)
    assert (warm < 0.9 * cold, speed, warnings) == (True, pytest.approx(0.31, rel=0.1), ())


@robots(slow=1)
def test_the_landing_node_softens_its_landings_on_tiles(seed):
    on, off = (
        np.mean([peak_load(NOMINAL.updated({"landing.enabled": on}), 4 * seed + k) for k in range(4)])
        for on in (True, False)
    )
    assert on < 0.93 * off
