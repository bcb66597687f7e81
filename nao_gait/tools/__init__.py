"""The `nao-gait` command."""
