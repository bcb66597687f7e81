# A stage was handed a frame that it cannot use, and has not passed it on.
std_msgs/Header header  # that frame's stamp
string reason           # names the stage, the sender and the field
