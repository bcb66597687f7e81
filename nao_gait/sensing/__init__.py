"""Turns what a robot delivers into values that can be used, and finds what a sensor gives away by itself."""
