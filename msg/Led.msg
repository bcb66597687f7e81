# A colour for some of the LEDs. They keep it until they get another.
string name                # left_eye, right_eye, left_foot, right_foot, eyes or feet
std_msgs/ColorRGBA colour  # r, g and b from 0 to 1; a is ignored
