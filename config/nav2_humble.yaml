# Nav2 on Humble for a NAO. Generated from nav2.yaml, which has the comments, by
# python -m nao_gait.parameters.nav2_humble > config/nav2_humble.yaml
amcl:
  ros__parameters:
    use_sim_time: false
    base_frame_id: base_footprint
    robot_model_type: nav2_amcl::OmniMotionModel
    update_min_d: 0.1
bt_navigator:
  ros__parameters:
    use_sim_time: false
    robot_base_frame: base_footprint
controller_server:
  ros__parameters:
    use_sim_time: false
    controller_frequency: 10.0
    failure_tolerance: 1.0
    goal_checker_plugins:
    - general_goal_checker
    controller_plugins:
    - FollowPath
    progress_checker:
      plugin: nav2_controller::PoseProgressChecker
      required_movement_radius: 0.1
      required_movement_angle: 0.3
      movement_time_allowance: 10.0
    general_goal_checker:
      plugin: nav2_controller::SimpleGoalChecker
      xy_goal_tolerance: 0.1
      yaw_goal_tolerance: 0.2
    FollowPath:
      plugin: nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController
      desired_linear_vel: 0.15
      lookahead_dist: 0.35
      min_approach_linear_velocity: 0.04
      approach_velocity_scaling_dist: 0.35
      regulated_linear_scaling_min_radius: 0.4
      regulated_linear_scaling_min_speed: 0.05
      cost_scaling_dist: 0.3
      inflation_cost_scaling_factor: 5.0
      max_allowed_time_to_collision_up_to_carrot: 1.5
      rotate_to_heading_angular_vel: 0.6
      max_angular_accel: 2.5
      transform_tolerance: 0.3
local_costmap:
  local_costmap:
    ros__parameters:
      use_sim_time: false
      global_frame: odom
      robot_base_frame: base_footprint
      robot_radius: 0.18
      rolling_window: true
      width: 3
      height: 3
      resolution: 0.025
      plugins:
      - obstacles
      - sonars
      - inflation
      obstacles:
        plugin: nav2_costmap_2d::ObstacleLayer
        observation_sources: scan
        scan:
          topic: /scan
          data_type: LaserScan
          clearing: true
          min_obstacle_height: 0.05
          max_obstacle_height: 0.8
      sonars:
        plugin: nav2_costmap_2d::RangeSensorLayer
        topics:
        - /sonar/left
        - /sonar/right
        input_sensor_type: VARIABLE
        clear_on_max_reading: true
      inflation:
        plugin: nav2_costmap_2d::InflationLayer
        inflation_radius: 0.45
        cost_scaling_factor: 5.0
global_costmap:
  global_costmap:
    ros__parameters:
      use_sim_time: false
      robot_base_frame: base_footprint
      robot_radius: 0.18
      resolution: 0.05
      update_frequency: 1.0
      track_unknown_space: true
      plugins:
      - map
      - obstacles
      - inflation
      map:
        plugin: nav2_costmap_2d::StaticLayer
      obstacles:
        plugin: nav2_costmap_2d::ObstacleLayer
        observation_sources: scan
        scan:
          topic: /scan
          data_type: LaserScan
          clearing: true
          min_obstacle_height: 0.05
          max_obstacle_height: 0.8
      inflation:
        plugin: nav2_costmap_2d::InflationLayer
        inflation_radius: 0.45
        cost_scaling_factor: 5.0
planner_server:
  ros__parameters:
    use_sim_time: false
    GridBased:
      tolerance: 0.15
smoother_server:
  ros__parameters:
    use_sim_time: false
    robot_base_frame: base_footprint
behavior_server:
  ros__parameters:
    use_sim_time: false
    robot_base_frame: base_footprint
    transform_tolerance: 0.3
    max_rotational_vel: 0.6
    min_rotational_vel: 0.2
    rotational_acc_lim: 2.5
velocity_smoother:
  ros__parameters:
    use_sim_time: false
    feedback: OPEN_LOOP
    scale_velocities: true
    max_velocity:
    - 0.2
    - 0.1
    - 1.0
    min_velocity:
    - -0.12
    - -0.1
    - -1.0
    max_accel:
    - 0.2
    - 0.2
    - 2.5
    max_decel:
    - -0.3
    - -0.2
    - -2.5
    velocity_timeout: 0.5
map_server:
  ros__parameters:
    use_sim_time: false
    yaml_filename: ''
waypoint_follower:
  ros__parameters:
    use_sim_time: false
bt_navigator_navigate_to_pose_rclcpp_node:
  ros__parameters:
    use_sim_time: false
bt_navigator_navigate_through_poses_rclcpp_node:
  ros__parameters:
    use_sim_time: false
