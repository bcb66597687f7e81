"""The choice of a step's place and time, and the budget for speed."""

import pytest

from nao_gait import Parameters, Velocity
from nao_gait.balance.step_choice import StepChoice
from nao_gait.benchmarks.trials import measures
from nao_gait.benchmarks.tuning.ordeals import on_a_cable
from nao_gait.gait.budget import Restraint, SpeedBudget
from nao_gait.model.joints import LEFT
from nao_gait.monitors.drag import Drag
from nao_gait.parameters import files

from rates import robots
from support import DT, estimate, parameters

P = Parameters()


def chosen(ahead, aside, p=P):
    """For a capture point that is so far ahead of the right foot, and towards the swinging left one."""
    choice, soles = StepChoice(LEFT, 0.03, 0.12, 0.2), (0.0, 0.06, -0.26, 0.0, -0.06, -0.26)
    for _ in range(8):
        choice.update(
            estimate(soles=soles, capture_point=(ahead, aside - 0.06), foot_loads=(0, 52)), 0.1, 0.0, p.balance
        )
    return choice


def test_an_ordinary_step_keeps_its_place_and_its_time():
    choice = chosen(0.03, 0.065)
    assert (choice.ahead, choice.aside, choice.pace) == (0.0, 0.0, 1.0)


@pytest.mark.parametrize(("ahead", "aside", "way"), [(0.15, 0.06, (1, 0)), (-0.09, 0.06, (-1, 0)), (0.03, 0.2, (0, 1))])
def test_a_capture_point_that_escapes_draws_the_foot_after_it_and_hurries_the_step(ahead, aside, way):
    choice = chosen(ahead, aside)
    assert ((choice.ahead > 0) - (choice.ahead < 0), int(choice.aside > 0)) == way
    assert choice.pace > 1.0


def test_the_step_waits_for_a_capture_point_over_the_support_foot_as_the_feet_cannot_cross():
    choice = chosen(0.03, -0.03)
    assert (choice.aside, choice.pace < 0.9) == (0.0, True)


def test_time_takes_a_part_of_the_miss_off_the_place():
    by_place, shared = (chosen(0.03, 0.17, parameters(balance={"time_weight": weight})) for weight in (0.0, 20.0))
    assert by_place.pace == 1.0 < shared.pace
    assert shared.aside < by_place.aside


def test_the_budget_names_what_cuts_a_request_and_nothing_for_one_that_it_leaves_alone():
    budget = SpeedBudget()
    budget.spare(0.8, 0.9, 1.0)
    budget.observe(DT, 0.0, 0.0, P)
    assert (budget.limited(Velocity(0.1), P.limits).x, budget.restraint) == (0.1, None)
    assert budget.limited(Velocity(5.0), P.limits).x == pytest.approx(0.8 * P.limits.forward)
    assert budget.restraint is Restraint.HEAT


@pytest.mark.parametrize("way", [1.0, -1.0])
def test_the_steps_give_way_to_a_force_against_them_but_do_not_end(way):
    budget, drag = SpeedBudget(), Drag()
    drag.force = -20.0 * way
    budget.give_way(drag, 0.2 * way, P)
    assert 0.0 < way * budget.limited(Velocity(0.2 * way), P.limits).x < 0.02
    assert budget.restraint is Restraint.HELD_BACK
    assert budget.limited(Velocity(-0.1 * way), P.limits).x == -0.1 * way


@robots(1, 3, sound=0.85)
def test_a_taut_cable_stops_the_robot_without_toppling_it(seed):
    rig = measures.awake(files.load(), seed, build="nominal")
    rig.run(1.0, Velocity(0.2))
    assert on_a_cable(rig, 0.2, "Head") > 0.0
    assert "blocked" in rig.walker.status.reason


def test_a_step_waits_for_a_foot_that_has_far_to_go():
    choice, soles = StepChoice(LEFT, 0.03, 0.12, 0.2), (0.0, 0.06, -0.26, 0.0, -0.06, -0.26)
    for _ in range(3):
        choice.update(estimate(soles=soles, capture_point=(-0.15, 0.0), foot_loads=(0, 52)), 0.1, 0.0, P.balance)
    assert choice.ahead < 0.0
    assert 0.6 < choice.pace < 0.7  # 0.13 m are left, and the foot makes 0.085 m in the time that is


@pytest.mark.parametrize(("round_trip", "forward"), [(0.0, 0.54), (0.0005, 0.168), (0.02, 0.121)])
def test_over_a_network_the_speed_is_kept_safe_to_freeze_whatever_the_limits_are(round_trip, forward):
    budget = SpeedBudget()
    budget.round_trip = round_trip
    assert budget.limited(Velocity(5.0), P.limits).x == pytest.approx(forward, abs=0.001)
    assert budget.restraint is (Restraint.NO_GUARD if round_trip else None)


@pytest.mark.parametrize("allowed", [Velocity(-0.07), Velocity(0.0, 0.08), Velocity(0.0, 0.0, -0.5)])
def test_over_a_network_the_other_directions_are_slower_still(allowed):
    budget = SpeedBudget()
    budget.round_trip = 0.002
    assert budget.limited(Velocity(*(10.0 * part for part in allowed)), P.limits) == pytest.approx(allowed)
