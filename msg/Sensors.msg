# From robot to state_estimator. Every later message of the cycle keeps this stamp.
std_msgs/Header header
Readings readings
