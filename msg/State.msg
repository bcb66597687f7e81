# From state_estimator to gait_generator.
std_msgs/Header header
Readings readings
Estimate estimate
