"""A NAO in MuJoCo, as imperfect as a real one."""

from importlib.util import find_spec

from nao_gait.errors import UserError

if find_spec("mujoco") is None:
    raise UserError('the simulator needs MuJoCo: run "pip install mujoco", or install nao_gait with its [sim] extra')
