# In recordings only: something that was asked of the suite before the frame with this stamp.
std_msgs/Header header
string kind       # request, wake, get_up, rest, stop, walk_to, walk_footsteps, cancel, parameters, warnings, start,
                  # or for the upper body: follow, halt, cancel_motion, release or stiffness
string arguments  # as JSON
