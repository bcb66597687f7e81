"""Virtual robots: the simulated NAO behind the real robots' protocols, running in real time."""
