"""A Gymnasium environment: `gymnasium.make("nao_gait.gym:nao_gait/Walk-v0")`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from nao_gait.control.policy import ACTIONS, LARGEST_OBSERVATION, OBSERVATIONS, PolicyStage, Values
from nao_gait.errors import UserError
from nao_gait.parameters import SPECS, files
from nao_gait.signals import Mode, Velocity
from nao_gait.sim.trials import Rig
from nao_gait.sim.viewer import Viewer, open_viewer

try:
    import gymnasium
except ImportError:
    raise UserError('the environment needs Gymnasium: run "pip install gymnasium", or take the [gym] extra') from None

_REQUESTS = (-0.1, -0.1, -0.6), (0.3, 0.1, 0.6)  # m/s and rad/s
_TOLERANCES = np.array([0.1, 0.1, 0.4])  # likewise, at which the reward is down to 1/e
_STRIDE = 0.5  # s over which the true velocity is smoothed, which takes out the sway
_EFFORT, _FALL = 0.05, 10.0
_UP = Mode.STANDING, Mode.WALKING, Mode.STOPPING


class WalkEnv(gymnasium.Env[Values, Values]):
    """Each episode has a new randomised robot, which stands and is asked for a random velocity. A step is one cycle."""

    metadata: ClassVar = {"render_modes": ["human"], "render_fps": 83}  # type: ignore[misc]

    def __init__(
        self, action: str = "offset", parameters: Mapping[str, object] | None = None, render_mode: str | None = None
    ) -> None:
        """`action` is "offset", on our walk, or "raw". `parameters` are any of the suite's, such as `sim.world`."""
        if action not in ("offset", "raw"):
            raise UserError(f"action is {action!r}; use offset or raw")
        self.render_mode, self._is_raw = render_mode, action == "raw"
        self.action_space = gymnasium.spaces.Box(-1.0, 1.0, (ACTIONS,), np.float32)
        self.observation_space = gymnasium.spaces.Box(
            -LARGEST_OBSERVATION, LARGEST_OBSERVATION, (OBSERVATIONS,), np.float32
        )
        self._parameters = files.load(overrides={"sim.heat": False, **(parameters or {})})
        self._viewer: Viewer | None = None

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Values, dict[str, Any]]:
        """The option "request" gives the velocity, in place of a random one."""
        super().reset(seed=seed)
        self.close()
        robot = int(self.np_random.integers(int((SPECS["sim.seed"].bounds or (0, 0))[1])))
        self._request = Velocity(*map(float, (options or {}).get("request", self.np_random.uniform(*_REQUESTS))))
        self._rig, self._velocity = Rig(self._parameters.updated({"sim.seed": robot})).wake(), np.zeros(3)
        self._stage = self._rig.walker.policy = PolicyStage(raw=self._is_raw)
        self._rig.run(0.0, self._request)
        self._viewer = open_viewer(self._rig.simulation) if self.render_mode == "human" else None
        return self._stage.observation, {"robot": robot}

    def step(self, action: Values) -> tuple[Values, float, bool, bool, dict[str, Any]]:
        rig = self._rig
        self._stage.act(action)
        self._velocity += (rig.run(0.0, self._request) - self._velocity) * self._parameters.robot.cycle / _STRIDE
        is_over = rig.simulation.fell or rig.walker.status.mode not in _UP
        reward = math.exp(-np.square((self._velocity - self._request) / _TOLERANCES).sum())
        reward -= _EFFORT * float(np.square(np.clip(action, -1.0, 1.0)).mean()) * (not self._is_raw) + _FALL * is_over
        self.render()
        return self._stage.observation, reward, is_over, False, {"true_velocity": self._velocity.copy()}

    def render(self) -> None:
        if self._viewer:
            self._viewer.show()

    def close(self) -> None:
        if self._viewer:
            self._viewer.close()
            self._viewer = None


gymnasium.register("nao_gait/Walk-v0", f"{__name__}:WalkEnv", max_episode_steps=1000)
