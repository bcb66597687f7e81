"""Forward and inverse kinematics. `a_to_b` maps coordinates in frame a into frame b."""
