"""The guard, which is last before the motors, and its checks."""
