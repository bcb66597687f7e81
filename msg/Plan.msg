# From gait_generator to landing_controller, and from there to leg_ik.
std_msgs/Header header
Estimate estimate
Stride stride
Hold hold
