# Which of the touch sensors are touched.
std_msgs/Header header
bool chest
bool head_front
bool head_middle
bool head_rear
bool left_hand_back
bool left_hand_left
bool left_hand_right
bool right_hand_back
bool right_hand_left
bool right_hand_right
