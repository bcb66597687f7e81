# The supervisor's say over the joints.
float64[25] positions    # rad
float64 share            # 0: the walk has the joints; 1: these positions have them
float64[25] stiffnesses  # 0 (limp) to 1
