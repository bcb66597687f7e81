"""The searches of `nao-gait tune`."""
