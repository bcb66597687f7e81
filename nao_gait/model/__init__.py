"""The one description of the robot: a NAO V5, whose legs the V4 and V6 share."""
