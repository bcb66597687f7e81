"""Runs the nodes on an emulated processor that, like a V6's Atom, is slow and lacks AVX."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from unittest.mock import patch

from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.resources import PREFIX_VARIABLE, module_command
from nao_gait.runtime.layout_choice import measure

# qemu 7.2 does not know this socket option, and Fast DDS then sends nothing. On loopback it is not needed.
_WITHOUT_MULTICAST_IF = """
#include <netinet/in.h>
#include <sys/syscall.h>
#include <unistd.h>
int setsockopt(int socket, int level, int name, const void *value, socklen_t size) {
  return level == IPPROTO_IP && name == IP_MULTICAST_IF ? 0 : syscall(SYS_setsockopt, socket, level, name, value, size);
}
"""


def _cycle_time() -> float:
    return float(subprocess.run(module_command(__name__), capture_output=True, check=True).stdout)


@contextmanager
def emulated() -> Iterator[float]:
    """For the processes of ours that are started meanwhile. Gives how many times longer the stages take there."""
    if not (shutil.which("qemu-x86_64") and shutil.which("cc")) or os.uname().machine != "x86_64":
        raise UserError("the stand-in for the Atom needs an x86-64 computer with the packages qemu-user and gcc")
    with tempfile.TemporaryDirectory() as folder:
        library, usual = f"{folder}/without_multicast_if.so", _cycle_time()
        build = ["cc", "-shared", "-fPIC", "-o", library, "-xc", "-"]
        subprocess.run(build, input=_WITHOUT_MULTICAST_IF, text=True, check=True)
        # A choice of numpy's routines that was made for this processor would end the emulated one.
        prefix = shlex.join(
            ["qemu-x86_64", "-cpu", "Westmere", "-U", "OPENBLAS_CORETYPE", "-E", f"LD_PRELOAD={library}"]
        )
        with patch.dict(os.environ, {PREFIX_VARIABLE: prefix, "ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST"}):
            yield _cycle_time() / usual


def main() -> int:
    """Prints the seconds of one `Walker.step` in a stand, as the simulator cannot run without AVX."""
    print(measure(Parameters()).stages)
    return 0
