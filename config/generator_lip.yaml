# What gait.generator: lip brings with it. Presets and your files go on top.
/**:
  ros__parameters:
    gait:
      hip_height: 0.216
      hip_forward: 0.0035
    posture:
      ankle_pitch_kp: 0.12
      ankle_pitch_kd: 0.068
      ankle_roll_kp: 0.05
      ankle_roll_kd: 0.07
      hip_pitch_kp: 0.11
      hip_pitch_kd: 0.055
      hip_roll_kp: 0.4
      hip_roll_kd: 0.019
    arms:
      gain: 0.9
