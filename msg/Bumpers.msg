# Which of the two bumpers at each toe are pressed.
std_msgs/Header header
bool left_foot_left
bool left_foot_right
bool right_foot_left
bool right_foot_right
