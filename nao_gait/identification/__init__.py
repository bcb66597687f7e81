"""Finds out from a recording what kind of robot made it."""
