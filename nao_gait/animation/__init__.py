"""Keyframe animations: reading their files, our own gestures, and the plan that makes one safe on the legs."""
