"""The simulated robot in Gazebo. Its plugin, in gazebo/, makes it a LoLA robot."""
