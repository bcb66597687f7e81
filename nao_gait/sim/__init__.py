"""A NAO in MuJoCo or Gazebo, as imperfect as a real one."""
