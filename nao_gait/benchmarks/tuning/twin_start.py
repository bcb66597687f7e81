"""Where a search on a twin starts: with the parameters that follow from the twin without any trial."""

from __future__ import annotations

from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.model.joints import LEG_PITCH_MOTOR
from nao_gait.numerics import clamp
from nao_gait.parameters import SPECS, Parameters, files
from nao_gait.sim.build import Build
from nao_gait.sim.servo import Servo
from nao_gait.sim.twin import ALL, Twin

_NOTICEABLE = 0.006  # s


def suited_to_the_twin(parameters: Parameters, plain: Parameters) -> Parameters:
    """The servos' model starts from the twin's delay and gain, unless the user has set them. Raises UserError."""
    twin = Twin.load(Path(parameters.sim.twin))
    if plain.sim.link_delay != files.load(twin.link).sim.link_delay:
        raise UserError(f"{parameters.sim.twin} was recorded through {twin.link}; tune it with that link's preset")
    if "dead_time" not in twin.values:
        raise UserError(
            f"{parameters.sim.twin} knows nothing of the robot's drives, so it cannot tell how fast that robot may"
            " walk; record calibrate --walk, and identify that"
        )
    later = _delay(parameters) - _delay(plain)
    changes: dict[str, float] = {}
    if parameters.balance.joint_delay == plain.balance.joint_delay and abs(later) > _NOTICEABLE:
        changes["balance.joint_delay"] = plain.balance.joint_delay + later
    if not parameters.estimator.servo_softness and f"servo_gain.{ALL}" in twin.values:
        changes["estimator.servo_softness"] = Build.servo_gain / twin.values[f"servo_gain.{ALL}"].value
    return parameters.updated(
        {name: round(clamp(value, *SPECS[name].bounds or ()), 3) for name, value in changes.items()}
    )


def _delay(parameters: Parameters) -> float:
    """s from a command to the motion."""
    build = Build.from_parameters(parameters.updated({"sim.build": "nominal"}).sim)
    servo = Servo.of(LEG_PITCH_MOTOR, build)
    return build.dead_time + servo.damping / servo.gain
