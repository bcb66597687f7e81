"""A program that runs naoqi_driver beyond a Ctrl-C, until SIGTERM.

The nodes still have a walk to stop through it, and a change of route in mid-step loses targets. The driver also
crashes in its own handler of SIGINT, which is no failure worth reporting.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import time

_LOOK = 0.1  # s
_ORPHANED = 10.0  # s without its parent, in which the nodes of a closed terminal sit the robot down
_CLEAN_UP = 3.0  # s for the driver to give the robot's cameras back


def main() -> int:
    """The arguments are the driver's command. Only an end that was not asked for gives its exit code."""
    asked: list[int] = []
    for number in (signal.SIGINT, signal.SIGHUP, signal.SIGTSTP):
        signal.signal(number, lambda *_: None)
    signal.signal(signal.SIGTERM, lambda number, _: asked.append(number))
    parent, parent_seen = os.getppid(), time.monotonic()
    driver = subprocess.Popen(sys.argv[1:], start_new_session=True)
    while not asked and time.monotonic() - parent_seen < _ORPHANED:
        if (code := driver.poll()) is not None:
            return code if code >= 0 else 128 - code
        time.sleep(_LOOK)
        parent_seen = time.monotonic() if os.getppid() == parent else parent_seen
    driver.send_signal(signal.SIGINT)
    try:
        driver.wait(_CLEAN_UP)
    except subprocess.TimeoutExpired:
        driver.kill()
        driver.wait()
    return 0
