# The inverse kinematics' answer.
float64[11] angles  # rad, LHipYawPitch to RAnkleRoll
float64 torso_yaw   # rad in the walk frame: what is given up for exact soles
bool reachable      # false if these angles are only the nearest that the legs allow
