"""The order in which rqt and the reference show the parameters."""

from __future__ import annotations

from collections.abc import Iterable

from nao_gait.parameters import SPECS

# Those that users tune. Most others are the search's.
EVERYDAY = (
    "gait.generator", "limits.forward", "limits.backward", "limits.sideways", "limits.turn", "limits.acceleration",
    "gait.hip_height", "gait.hip_forward", "gait.lean", "gait.side_lean", "gait.stance_width", "reactive.step_time",
    "reactive.lift", "calm.share", "calm.speed", "balance.stepping", "balance.slopes", "obstacles.stop",
    "supervisor.command_timeout", "supervisor.auto_get_up",
    "posture.strategy", "posture.ankle_pitch_kp", "posture.ankle_pitch_kd", "posture.hip_pitch_kp",
    "posture.hip_pitch_kd", "arms.swing", "landing.enabled", "landing.stiffness", "landing.damping",
    "estimator.filter", "odometry.forward_scale", "odometry.sideways_scale", "odometry.turn_scale", "sim.speed",
)  # fmt: skip


def everyday_first(names: Iterable[str]) -> list[str]:
    """And those that are gone last."""
    return sorted(
        names, key=lambda name: EVERYDAY.index(name) if name in EVERYDAY else len(EVERYDAY) + SPECS[name].gone
    )
