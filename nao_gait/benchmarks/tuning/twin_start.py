"""Where a search on a twin starts: with the parameters that follow from the twin without any trial."""

from __future__ import annotations

from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.model.joints import LEG_PITCH_MOTOR
from nao_gait.parameters import SPECS, Parameters, files
from nao_gait.sim.build import Build
from nao_gait.sim.servo import Servo
from nao_gait.sim.twin import Twin

_DELAYS = ("balance.joint_delay", "landing.lead", "swing.dead_time")
_NOTICEABLE = 0.006  # s


def suited_to_the_twin(parameters: Parameters, plain: Parameters) -> Parameters:
    """Each delay that is still the preset's, as in `plain`, moves by as much as the twin is later. Raises UserError."""
    twin = Twin.load(Path(parameters.sim.twin))
    if plain.sim.link_delay != files.load(twin.link).sim.link_delay:
        raise UserError(f"{parameters.sim.twin} was recorded through {twin.link}; tune it with that link's preset")
    if "dead_time" not in twin.values:
        raise UserError(
            f"{parameters.sim.twin} knows nothing of the robot's drives, so it cannot tell how fast that robot may"
            " walk; record calibrate --walk, and identify that"
        )
    later = _delay(parameters) - _delay(plain)
    own, usual = parameters.values(), plain.values()
    moved = {
        name: float(own[name]) + later for name in _DELAYS if own[name] == usual[name] and abs(later) > _NOTICEABLE
    }
    highest = {name: max(SPECS[name].bounds or (0.0,)) for name in moved}
    return parameters.updated({name: round(min(max(delay, 0.0), highest[name]), 3) for name, delay in moved.items()})


def _delay(parameters: Parameters) -> float:
    """s from a command to the motion."""
    build = Build.from_parameters(parameters.updated({"sim.build": "nominal"}).sim)
    servo = Servo.of(LEG_PITCH_MOTOR, build)
    return build.dead_time + servo.damping / servo.gain
