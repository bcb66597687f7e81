# What gait.generator: natural brings with it. Presets and your files go on top.
/**:
  ros__parameters:
    gait:
      hip_height: 0.243
      hip_forward: 0.0105
      lean: 0.065
      stance_width: 0.098
    limits:
      acceleration: 0.38
      braking: 0.5
      sideways_acceleration: 0.29
      turn_acceleration: 4.5
      steady_tilt: 0.1  # long steps on almost stretched knees pitch more
    # A walk that goes by the clock needs its feet to land where and when they are planned.
    balance:
      level_pitch: 0.0
      level_roll: 0.0
      slopes: false  # almost stretched knees have no room for it
    landing:
      cushion_damping: 0.0
      probe_force: 0.0
      edge_compliance: 0.0
    posture:
      swing_pitch_share: 1.0
      swing_roll_share: 1.0
      ankle_pitch_kp: 0.06
      ankle_pitch_kd: 0.105
      ankle_roll_kp: 0.12
      ankle_roll_kd: 0.027
      hip_pitch_kp: 0.29
      hip_pitch_kd: 0.033
      hip_roll_kp: 0.125
      hip_roll_kd: 0.026
      rate_filter: 0.012
    arms:
      gain: 1.5
