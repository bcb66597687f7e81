# What keeps the robot up in each plane: ankle, combined (ankles and hips) or step.
# A margin is how many metres further the capture point may go before that strategy fails; a step's is negative.
std_msgs/Header header
string sagittal
float64 sagittal_margin
string lateral
float64 lateral_margin
uint32 recovery_steps  # since the start
