# From leg_ik to posture_controller.
std_msgs/Header header
Estimate estimate
Stride stride
Hold hold
Legs legs
