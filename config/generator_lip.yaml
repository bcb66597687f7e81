# What gait.generator: lip brings with it. Presets and your files go on top.
/**:
  ros__parameters:
    gait:
      hip_height: 0.216
      hip_forward: 0.0035
      lean: 0.12
      stance_width: 0.098
    limits:
      acceleration: 0.38
      braking: 0.5
      sideways_acceleration: 0.29
      turn_acceleration: 4.5
    # A walk that goes by the clock needs its feet to land where and when they are planned.
    balance:
      level_pitch: 0.0
      level_roll: 0.0
    landing:
      cushion_damping: 0.0
      probe_force: 0.0
      edge_compliance: 0.0
    posture:
      swing_pitch_share: 1.0
      swing_roll_share: 1.0
      ankle_pitch_kp: 0.12
      ankle_pitch_kd: 0.068
      ankle_roll_kp: 0.05
      ankle_roll_kd: 0.07
      hip_pitch_kp: 0.11
      hip_pitch_kd: 0.055
      hip_roll_kp: 0.4
      hip_roll_kd: 0.019
      rate_filter: 0.017
    arms:
      gain: 0.9
