"""What the walk learns of its servos."""

import math

import pytest

from nao_gait import Velocity
from nao_gait.model.joints import KNEE, LEFT
from nao_gait.model.poses import STAND
from nao_gait.parameters import files
from nao_gait.retired.softness import Softness
from nao_gait.signals import NO_FOOT
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

from rates import robots
from support import DT, stride

TYPICAL_SAG = 0.025 * math.sin(STAND[KNEE[LEFT]] / 2)


def learnt(sag, speed=0.1, length=0.02, landing_foot=LEFT):
    """In a minute on the right foot, which passes under the body at `speed`."""
    softness, measured = Softness(), [q + sag * (joint in KNEE) for joint, q in enumerate(STAND)]
    for cycle in range(5000):
        left, right = ((x - speed * DT * cycle, y, 0.0, 0.0, 0.0, 0.0) for x, y in ((length, 0.05), (0.0, -0.05)))
        plan = stride(left_sole=left, right_sole=right, planned_loads=(0.0, 1.0), landing_foot=landing_foot)
        softness.update(DT, plan, STAND, measured)
    return softness


@pytest.mark.parametrize(("share", "needed"), [(1.5, 1.0), (1.0, 1.0), (0.75, 0.5), (-20.0, 0.3)])
def test_knees_that_sag_less_need_less_of_a_correction_but_never_none(share, needed):
    softness = learnt(share * TYPICAL_SAG)
    assert softness.share(2.0) == pytest.approx(needed, abs=0.03)
    assert softness.share(0.0) == 1.0


@pytest.mark.parametrize(
    "walk", [{"speed": -0.1}, {"length": 0.09}, {"landing_foot": NO_FOOT}, {"sag": math.nan}], ids=str
)
def test_only_sound_readings_of_a_gentle_walk_forward_count(walk):
    assert learnt(**{"sag": 0.0} | walk).value == 1.0


@robots(1)
def test_a_walk_tells_stiff_servos_from_soft_ones_and_a_sprint_does_not_change_its_mind(seed):
    shares = []
    for gain in (78.0, 45.0):
        rig = Rig.awake(files.load(), Build(servo_gain=gain, seed=seed))
        for seconds, request in ((4.0, Velocity(0.15)), (2.0, Velocity(1.0))):
            rig.run(seconds, request)
            shares.append(rig.estimate.servos.need(rig.walker.parameters.reactive.stiff_relief))
    assert max(shares[:2]) < 0.8
    assert shares[2:] == [1.0, 1.0]
