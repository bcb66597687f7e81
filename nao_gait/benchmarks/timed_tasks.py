"""What the robot does while its answers are timed."""

WALK, BUSY_WALK, GET_UP = "walk", "busy_walk", "get_up"
ON_THE_ATOM = 9.0  # the slowdown that is to be expected of its stand-in
