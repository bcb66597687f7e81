"""What keeps the robot safe: the supervisor before the gait, and the guard before the motors."""
