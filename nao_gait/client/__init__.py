"""`Nao`, and the ways by which it reaches a robot."""
