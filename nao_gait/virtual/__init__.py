"""Simulated robots that speak a real robot's protocol: LoLA and NAOqi on MuJoCo, and LoLA in Gazebo."""
