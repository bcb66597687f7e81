"""Keeps the walk that an earlier release stored, although parameters have been added since."""

from __future__ import annotations

from collections.abc import Mapping

from nao_gait.parameters import SPECS, Parameters

# With these values, the stages do exactly what they did before the parameters existed.
WALK_BEFORE: dict[str, object] = {
    "limits.backward_acceleration": 1.5,
    "limits.rough_slowing": 0.0,
    "limits.overlap": 3.0,
    "limits.goal_speed": 0.6,
    "reactive.widening": 0.0,
    "reactive.swing_out": 0.0,
    "reactive.swing_evenness": 0.0,
    "reactive.push_off": 0.0,
    "reactive.rough_lift": 0.0,
    "reactive.hip_shift_time": 0.15,
    "reactive.transfer_time": 0.06,
    "reactive.stiff_relief": 0.0,
    "reactive.listed_swing_end": 0.6,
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
ESTIMATION_BEFORE: dict[str, object] = {  # the walk was tuned on these estimates
    "odometry.flight_time": 0.0,
    "odometry.hip_play": 0.0,
    "estimator.com_position_noise": 0.0005,
    "estimator.com_acceleration_noise": 3.0,
    "estimator.zmp_noise": 0.02,
}
_EXTRAS_BEFORE: dict[str, object] = {"stand.cool": False, "upper_body.counterweight": 0.0, "gait.slow_steps": False}
ALWAYS_BRISK: dict[str, object] = {"calm.share": 0.0}  # as both releases were
ALL_BEFORE = WALK_BEFORE | ESTIMATION_BEFORE | _EXTRAS_BEFORE | ALWAYS_BRISK
# Neither release had these. They belong to reflexes that act on any walk, so a stored one gets their defaults.
_LATER = (
    "reactive.soft_lift", "reactive.soft_stretch", "posture.soft_sag", "swing.soft_lead", "balance.band_inside",
    "balance.time_weight", "balance.time_for_inside", "balance.give_way_per_force", "balance.usual_force",
    "swing.stiff_lag", "landing.tall_cushion",
)  # fmt: skip
# The first release's defaults, as far as a change of generator replaces them.
FIRST_DEFAULTS: dict[str, object] = {
    "gait.hip_forward": -0.0024,
    "limits.forward": 0.47,
    "limits.backward": 0.345,
    "limits.sideways": 0.24,
    "limits.turn": 2.3,
    "limits.blend": 2.0,
    "limits.acceleration": 0.32,
    "limits.braking": 0.5,
    "limits.sideways_acceleration": 0.63,
    "limits.turn_acceleration": 5.6,
    "limits.steady_tilt": 0.07,
    "balance.band_ahead": 0.098,
    "balance.band_behind": 0.052,
    "balance.band_aside": 0.063,
    "balance.step_gain": 0.86,
    "balance.level_pitch": 0.76,
    "balance.level_roll": 0.03,
    "balance.slope_threshold": 0.03,
    "landing.threshold": 15.0,
    "landing.cushion_damping": 600.0,
    "landing.probe_force": 10.0,
    "landing.edge_compliance": 0.02,
    "posture.ankle_pitch_kp": 0.16,
    "posture.ankle_pitch_kd": 0.05,
    "posture.ankle_roll_kp": 0.0008,
    "posture.ankle_roll_kd": 0.0037,
    "posture.hip_pitch_kp": 0.39,
    "posture.hip_pitch_kd": 0.043,
    "posture.hip_roll_kp": 0.17,
    "posture.hip_roll_kd": 0.033,
    "posture.swing_pitch_share": -0.51,
    "posture.swing_roll_share": -0.56,
    "posture.rate_filter": 0.02,
    "arms.gain": 1.2,
}


def is_first_walk(parameters: Parameters) -> bool:
    """Whether the reactive gait has nothing that it gained after the first release."""
    values = parameters.values()
    return all(values[name] == value for name, value in WALK_BEFORE.items() if name.startswith("reactive."))


def completed(values: Mapping[str, object]) -> dict[str, object]:
    """Those of a file of format 1. A group that was saved whole was tuned without the later parameters."""
    added: dict[str, object] = {}
    for group in dict.fromkeys(name.partition(".")[0] for name in WALK_BEFORE):
        names = [name for name in SPECS if name.startswith(f"{group}.") and name not in _LATER]
        if all((name in values) != (name in WALK_BEFORE) for name in names):
            added |= {name: WALK_BEFORE[name] for name in names if name in WALK_BEFORE}
    if all(name in values or name in added or name in _LATER for name in SPECS if name.startswith("reactive.")):
        values = {**ALWAYS_BRISK, **values}
    if all(name.startswith("swing.") for name in added):  # four values are soon typed, and rqt saves `posture` too
        return dict(values)
    estimation = ESTIMATION_BEFORE if any(name.startswith("reactive.") for name in added) else {}
    return {**estimation, **values, **added}
