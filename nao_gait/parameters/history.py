"""Keeps the walk that an earlier release stored, although parameters have been added since."""

from __future__ import annotations

from collections.abc import Mapping

from nao_gait.parameters import SPECS

# With these values, the stages do exactly what they did before the parameters existed.
WALK_BEFORE: dict[str, object] = {
    "limits.backward_acceleration": 1.5,
    "limits.rough_slowing": 0.0,
    "limits.overlap": 3.0,
    "reactive.widening": 0.0,
    "reactive.swing_out": 0.0,
    "reactive.swing_evenness": 0.0,
    "reactive.push_off": 0.0,
    "reactive.rough_lift": 0.0,
    "reactive.hip_shift_time": 0.15,
    "reactive.transfer_time": 0.06,
    "reactive.stiff_relief": 0.0,
    "balance.give_way": 0.0,
    "balance.wait_per_lag": 0.0,
    "balance.wait_per_roll": 0.0,
    "balance.reach_per_roll": 0.0,
    "balance.sole_learning": 0.0,
    "balance.hip_surplus": 1.0,
    "landing.sill_share": 0.0,
    "landing.edge_time": 0.08,
    "posture.knee_kd": 0.0,
    "posture.hip_roll_sag": 0.0,
    "posture.standing_share": 1.0,
    "posture.stiff_relief": 0.0,
    "swing.lead": 0.0,
    "swing.yaw_lead": 0.0,
}
ALL_BEFORE = WALK_BEFORE | {
    "stand.cool": False,
    "upper_body.counterweight": 0.0,
    "odometry.flight_time": 0.0,
    "odometry.hip_play": 0.0,
}


def completed(values: Mapping[str, object]) -> dict[str, object]:
    """A file's values. A group that was saved whole was tuned without the later parameters, so these are turned off."""
    added: dict[str, object] = {}
    for group in dict.fromkeys(name.partition(".")[0] for name in WALK_BEFORE):
        names = [name for name in SPECS if name.startswith(f"{group}.")]
        if all((name in values) != (name in WALK_BEFORE) for name in names):
            added |= {name: WALK_BEFORE[name] for name in names if name in WALK_BEFORE}
    return {**values, **added}
