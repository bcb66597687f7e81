# A faster walk that is harder to knock over; see docs/benchmarks.md. Use it with --params.
# Its odometry is a little less true. It raises the cautious limits too, so keep it to simulated robots.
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
      acceleration: 0.68
      braking: 0.73
      sideways_acceleration: 0.88
      turn_acceleration: 6.6
      steady_tilt: 0.069
      backward_acceleration: 0.31
      rough_slowing: 0.26
      overlap: 1.02
    reactive:
      step_time: 0.2
      step_time_per_speed: -0.017
      step_time_per_turn: 0.0062
      lift: 0.009
      lift_per_forward: 0.1
      lift_per_sideways: 0.083
      lift_per_turn: 0.013
      toe_lift: 2.4
      toe_lift_peak: 0.38
      lift_peak: 0.34
      first_lift: 0.3
      last_lift: 0.4
      swing_end: 0.78
      hip_shift_per_speed: 0.018
      hip_shift_per_backward: 0.081
      hip_drop_per_speed: 0.0068
      hip_shift_per_acceleration: 0.001
      hip_shift_per_curve: 0.035
      sideways_evenness: 0.23
      turn_evenness: 0.55
      trim_rate: 0.2
      turn_opening: 0.68
      switch_phase: 0.55
      switch_share: 0.17
      widening: 0.021
      swing_out: 0.0045
      swing_evenness: 0.58
      push_off: 0.17
      rough_lift: 0.011
      hip_shift_time: 0.083
      transfer_time: 0.088
      stiff_relief: 2.0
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
      band_behind: 0.03
      band_aside: 0.034
      band_per_speed: 1.2
      step_gain: 1.3
      side_step_gain: 0.36
      longest_ahead: 0.12
      widest: 0.21
      foot_speed: 0.85
      side_speed: 0.68
      support_share: 0.51
      lift_per_shift: 0.22
      haste: 0.13
      level_pitch: 0.69
      level_roll: 0.21
      slope_threshold: 0.033
      sole_learning: 6.1
      give_way: 0.36
      wait_per_lag: 0.4
      wait_per_roll: 5.4
      reach_per_roll: 0.046
      hip_surplus: 4.0
    landing:
      threshold: 45.0
      cushion_damping: 0.0
      probe_force: 42.0
      edge_compliance: 0.037
      sill_share: 1.0
    posture:
      ankle_pitch_kp: 0.58
      ankle_pitch_kd: 0.057
      ankle_roll_kp: 0.15
      ankle_roll_kd: 0.001
      hip_pitch_kp: 0.84
      hip_pitch_kd: 0.052
      hip_roll_kp: 0.28
      hip_roll_kd: 0.018
      swing_pitch_share: -0.24
      swing_roll_share: -1.1
      rate_filter: 0.008
      knee_kd: 0.046
      hip_roll_sag: 0.09
      standing_share: 0.45
      stiff_relief: 2.0
    swing:
      lead: 0.021
      yaw_lead: 0.026
    arms:
      gain: 2.3
