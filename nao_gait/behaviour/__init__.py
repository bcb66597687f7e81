"""The supervisor and its modes: whether the robot may walk, and how it moves when it may not."""
