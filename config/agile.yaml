# A faster walk that is harder to knock over, for the lola link; see docs/benchmarks.md. Use it with --params.
# Its odometry loses the heading faster. It raises the cautious limits too, so keep it to simulated robots.
/**:
  ros__parameters:
    odometry:
      flight_time: 0.1
      hip_play: 0.025
    gait:
      hip_forward: 0.0026
    limits:
      forward: 0.54
      backward: 0.38
      sideways: 0.292
      turn: 2.65
      blend: 1.6
      acceleration: 0.69
      braking: 0.74
      sideways_acceleration: 0.79
      turn_acceleration: 6.0
      steady_tilt: 0.085
      backward_acceleration: 0.34
      rough_slowing: 0.33
    reactive:
      step_time: 0.2
      step_time_per_speed: -0.014
      step_time_per_turn: 0.0065
      lift: 0.0095
      lift_per_forward: 0.11
      lift_per_sideways: 0.075
      lift_per_turn: 0.015
      toe_lift: 2.2
      toe_lift_peak: 0.46
      lift_peak: 0.34
      first_lift: 0.3
      last_lift: 0.4
      swing_end: 0.75
      hip_shift_per_speed: 0.02
      hip_shift_per_backward: 0.077
      hip_drop_per_speed: 0.0061
      hip_shift_per_acceleration: 0.001
      hip_shift_per_curve: 0.037
      sideways_evenness: 0.24
      turn_evenness: 0.46
      trim_rate: 0.18
      turn_opening: 0.6
      switch_phase: 0.55
      switch_share: 0.12
      widening: 0.022
      swing_out: 0.0059
      swing_evenness: 0.59
      push_off: 0.13
      rough_lift: 0.011
      hip_shift_time: 0.082
      transfer_time: 0.087
    balance:
      toe_margin: 0.038
      heel_margin: 0.017
      side_margin: 0.005
      ankle_yield: 0.0
      hips: false
      hip_torque: 5.5
      hip_range: 1.0
      foresight: 0.033
      band_ahead: 0.092
      band_behind: 0.045
      band_aside: 0.037
      band_per_speed: 1.1
      step_gain: 1.1
      side_step_gain: 0.28
      longest_ahead: 0.12
      longest_behind: 0.12
      widest: 0.21
      foot_speed: 0.86
      side_speed: 0.74
      support_share: 0.42
      lift_per_shift: 0.2
      haste: 0.15
      level_pitch: 0.75
      level_roll: 0.13
      slope_threshold: 0.028
      sole_learning: 5.4
      give_way: 0.31
      wait_per_lag: 0.49
      wait_per_roll: 6.3
      reach_per_roll: 0.047
      hip_surplus: 4.0
    landing:
      threshold: 40.0
      cushion_damping: 0.0
      probe_force: 44.0
      edge_compliance: 0.034
      sill_share: 1.0
    posture:
      ankle_pitch_kp: 0.6
      ankle_pitch_kd: 0.055
      ankle_roll_kp: 0.14
      ankle_roll_kd: 0.0063
      hip_pitch_kp: 0.83
      hip_pitch_kd: 0.06
      hip_roll_kp: 0.29
      hip_roll_kd: 0.018
      swing_pitch_share: -0.21
      swing_roll_share: -1.2
      rate_filter: 0.01
      knee_kd: 0.041
      hip_roll_sag: 0.087
      standing_share: 0.42
    swing:
      lead: 0.023
      yaw_lead: 0.022
    arms:
      gain: 2.0
