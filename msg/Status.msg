# What the supervisor is doing, and why.
std_msgs/Header header
string mode                    # limp, stiff, waking, standing, walking, stopping, resting, lifted, falling, fallen, getting_up, playing, crouching or sitting
string reason
geometry_msgs/Twist requested  # the request in force
geometry_msgs/Twist applied    # what the running step makes of it
