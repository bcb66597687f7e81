"""A NAO under NAOqi, through libqi."""

from importlib.util import find_spec

from nao_gait.errors import UserError

if find_spec("qi") is None:
    raise UserError('NAOqi needs libqi: run "pip install qi", which exists for Python 3.10 to 3.12 on x86-64')
