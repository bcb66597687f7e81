"""The soles follow the floor's slope, but not each bump."""

import pytest

from nao_gait.balance.sole_fit import SoleFit
from nao_gait.parameters import Parameters
from nao_gait.signals import Estimate, Floor


def fitted_after_a_step(floor, roughness):
    fit, felt = SoleFit(), Estimate.at_rest(0.012).carrying(floor=floor)
    for _ in range(17):
        fit.follow(felt, Parameters().balance, stepping=True, roughness=roughness)
    return fit.slope


@pytest.mark.parametrize("side", [1.0, -1.0])
def test_on_a_rough_floor_one_sole_that_tips_sideways_is_no_slope(side):
    assert side * fitted_after_a_step(Floor(roll=0.15 * side), roughness=0.0).roll > 0.1
    assert not fitted_after_a_step(Floor(roll=0.15 * side), roughness=1.0)


def test_a_rise_ahead_is_followed_as_quickly_however_rough_the_floor_is():
    smooth, rough = (fitted_after_a_step(Floor(pitch=-0.15), roughness).pitch for roughness in (0.0, 1.0))
    assert rough == smooth < -0.1
