"""Holds each sensor against the others and against the commands, and trusts it, replaces it or stops the robot."""
