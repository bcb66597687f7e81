"""From raw sensors to the robot's state."""
