# What gait.generator: natural brings with it. Presets and your files go on top.
/**:
  ros__parameters:
    gait:
      hip_height: 0.243
      hip_forward: 0.0105
      lean: 0.065
    posture:
      ankle_pitch_kp: 0.06
      ankle_pitch_kd: 0.105
      ankle_roll_kp: 0.12
      ankle_roll_kd: 0.027
      hip_pitch_kp: 0.29
      hip_pitch_kd: 0.033
      hip_roll_kp: 0.125
      hip_roll_kd: 0.026
      rate_filter: 0.012
