"""`python -m nao_gait` is `nao-gait`."""

import sys

from nao_gait.tools.cli import main

sys.exit(main())
