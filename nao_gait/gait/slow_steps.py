"""What the gaits that go by the clock need for slow steps.

In quick steps the robot rocks from foot to foot by itself, and hardly has to sway. A slow step outlasts that
rocking, so the weight has to go over the support foot, and needs both feet on the floor to get there.
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from nao_gait.numerics import clamp
from nao_gait.parameters import Parameters
from nao_gait.parameters.gait import Lip, Natural

DOUBLE_SUPPORT = 0.25  # share of a slow step
_QUICK, _SLOW = 0.25, 0.4  # s; the papers' steps take the first at most
_SWAY = 0.04  # m
_COM_HEIGHT, _ZMP_INWARD = 0.25, -0.005  # m: the robot's true pendulum, over the middle of the sole


def slowness(step_time: float, parameters: Parameters) -> float:
    """From 0 for a quick step to 1 for a slow one."""
    return clamp((step_time - _QUICK) / (_SLOW - _QUICK), 0.0, 1.0) if parameters.gait.slow_steps else 0.0


@lru_cache(maxsize=4)
def natural_shape(p: Natural, slow: float) -> Natural:
    """Its steps also get no longer than quick ones, as a waist at a steady speed would leave the sole."""
    if not slow:
        return p
    speeds = ("max_forward", "max_backward", "max_sideways", "max_turn")
    return replace(
        p,
        sway=max(p.sway, slow * _SWAY),
        double_support=max(p.double_support, slow * DOUBLE_SUPPORT),
        **{name: getattr(p, name) * _QUICK / p.step_time for name in speeds},
    )


def lip_shape(p: Lip, slow: float) -> Lip:
    if not slow:
        return p
    return replace(
        p,
        com_height=p.com_height + slow * min(_COM_HEIGHT - p.com_height, 0.0),
        zmp_inward=p.zmp_inward + slow * min(_ZMP_INWARD - p.zmp_inward, 0.0),
    )
