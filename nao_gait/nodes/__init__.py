"""The ROS 2 nodes: thin shells that translate between messages and the stages."""
