"""The ROS 2 parts from which the nodes are built."""
