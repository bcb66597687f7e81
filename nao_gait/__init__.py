"""A walk for the NAO robot. `Nao` steers one, `Walker` is the controller, and `nao_gait.nodes` runs it in ROS 2."""

# ruff: noqa: E402
import signal
import sys

# The imports below take a second, and come before any line of `nao-gait` when pip or `python -m` starts it.
# Until its main() takes Ctrl-C over, that ends it without a traceback. Other programs' signals are left alone.
_program = sys.orig_argv[-len(sys.argv)] if sys.argv[:1] == ["-m"] else "".join(sys.argv[:1]).rpartition("/")[2]
if _program in ("nao-gait", "nao_gait") and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, signal.SIG_DFL)

from pkgutil import extend_path

from nao_gait import moved  # noqa: F401  # first, as it hooks into the imports that follow
from nao_gait.client.nao import Nao
from nao_gait.client.result import Result
from nao_gait.client.state import NaoError
from nao_gait.gait.goals import Ending, Outcome
from nao_gait.gait.registry import import_installed_generators
from nao_gait.parameters import ParameterError, Parameters
from nao_gait.signals import Footstep, JointCommand, Mode, SensorFrame, Velocity
from nao_gait.walker import Walker

# Run from a checkout, the generated `nao_gait.msg` lies in the build's own copy of this package.
__path__ = extend_path(__path__, __name__)

__all__ = [
    "Ending",
    "Footstep",
    "JointCommand",
    "Mode",
    "Nao",
    "NaoError",
    "Outcome",
    "ParameterError",
    "Parameters",
    "Result",
    "SensorFrame",
    "Velocity",
    "Walker",
]

import_installed_generators()  # last, as they import from here
