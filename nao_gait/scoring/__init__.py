"""How good a walk is on the simulator, and the search for a better one."""
