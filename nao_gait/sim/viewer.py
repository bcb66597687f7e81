"""The MuJoCo viewer, following the robot."""

from __future__ import annotations

import copy
import sys
import threading
import time
import warnings

from nao_gait.sim.engine import mujoco
from nao_gait.sim.simulation import Simulation

_FRAME_TIME = 1 / 30  # s


class Viewer:
    """Shows a copy of the state, so that looking cannot change a run."""

    def __init__(self, simulation: Simulation) -> None:
        from mujoco.viewer import launch_passive

        self._source, self._model = simulation.data, copy.copy(simulation.model)
        self._data, self._leds = copy.copy(simulation.data), simulation.model.site_rgba
        before = set(threading.enumerate())
        self._window = launch_passive(self._model, self._data, show_left_ui=False, show_right_ui=False)
        self._threads = set(threading.enumerate()) - before
        camera = self._window.cam
        camera.type, camera.trackbodyid = mujoco.mjtCamera.mjCAMERA_TRACKING, self._model.body("torso").id
        camera.distance, camera.azimuth, camera.elevation = 1.3, 135.0, -15.0
        self._shown = 0.0

    def show(self) -> None:
        if time.monotonic() - self._shown > _FRAME_TIME and self._window.is_running():
            self._data.qpos[:], self._data.time = self._source.qpos, self._source.time
            self._model.site_rgba[:] = self._leds
            mujoco.mj_forward(self._model, self._data)
            self._window.sync()
            self._shown = time.monotonic()

    def close(self) -> None:
        self._window.close()
        for thread in self._threads:  # Python crashes if it exits while the window is still drawing
            thread.join(timeout=5.0)


def open_viewer(simulation: Simulation) -> Viewer | None:
    """None, and a word on standard error, where no window can be opened."""
    if has_display():
        return Viewer(simulation)
    print("No display is available, so the viewer cannot open. Going on without it.", file=sys.stderr)
    return None


def has_display() -> bool:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # glfw reports failure as a warning too
        try:
            import glfw
        except ImportError:
            return False
        return bool(glfw.init())
