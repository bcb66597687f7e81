"""MuJoCo, or word of how to get it."""

from nao_gait.errors import UserError

try:
    import mujoco
    import mujoco.rollout
except ImportError:
    raise UserError(
        'the simulator needs MuJoCo: run "pip install mujoco", or install nao_gait with its [sim] extra'
    ) from None

__all__ = ["mujoco"]
