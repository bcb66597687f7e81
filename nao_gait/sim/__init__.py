"""A NAO in MuJoCo, as imperfect as a real one."""
