nao_gait_calibration: 1
imu_mounting: {roll: 0.012, pitch: -0.02}
fsr_gains: {left_front_left: 1.4, left_rear_left: 2.1}
fsr_zeros: {right_rear_right: 0.15}
joint_offsets: {RHipRoll: -0.008}
