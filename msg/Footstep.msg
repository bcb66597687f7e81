# Where a sole lands, in the frame of the other sole. Beside it is x 0, y plus or minus gait.stance_width, yaw 0.
string side  # left or right
float64 x    # m
float64 y    # m
float64 yaw  # rad
