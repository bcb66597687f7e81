"""A walk for the NAO robot. `Walker` is the whole controller as one object; `nao_gait.nodes` runs it in ROS 2."""

from pkgutil import extend_path

from nao_gait import moved  # noqa: F401  # first, as it hooks into the imports that follow
from nao_gait.gait.goals import Outcome
from nao_gait.gait.registry import import_installed_generators
from nao_gait.parameters import ParameterError, Parameters
from nao_gait.signals import Footstep, JointCommand, Mode, SensorFrame, Velocity
from nao_gait.walker import Walker

# Run from a checkout, the generated `nao_gait.msg` lies in the build's own copy of this package.
__path__ = extend_path(__path__, __name__)

__all__ = [
    "Footstep",
    "JointCommand",
    "Mode",
    "Outcome",
    "ParameterError",
    "Parameters",
    "SensorFrame",
    "Velocity",
    "Walker",
]

import_installed_generators()  # last, as they import from here
