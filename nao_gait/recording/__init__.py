"""Runs as MCAP files with ROS 2 message definitions: writing, reading and replaying them."""
