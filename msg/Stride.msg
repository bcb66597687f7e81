# Poses in the walk frame, which lies on the ground between the feet. m and rad.
float64[5] torso          # x, y, z, roll, pitch; the inverse kinematics decides yaw
float64[6] left_sole      # x, y, z, roll, pitch, yaw
float64[6] right_sole
float64[2] planned_loads  # share of the robot's weight on the left and right foot
int8 landing_foot         # with Estimate's constants
