# Nav2 on Jazzy, Kilted and Lyrical for a NAO, within the limits of cautious.yaml. This is no file for the walk's nodes.
# What is not here keeps Nav2's default. docs/navigation.md tells what else Nav2 needs.
# The base is base_footprint throughout, as base_link sways and tilts with each step.
# Every node that handles cmd_vel is told to use plain Twist, as the walk does. From Kilted on, Nav2 would stamp it.

amcl:
  ros__parameters:
    base_frame_id: base_footprint
    robot_model_type: nav2_amcl::OmniMotionModel  # the robot also steps sideways
    update_min_d: 0.1

bt_navigator:
  ros__parameters:
    robot_base_frame: base_footprint

controller_server:
  ros__parameters:
    enable_stamped_cmd_vel: false
    controller_frequency: 10.0  # Hz; the robot takes about four steps a second
    failure_tolerance: 1.0
    progress_checker_plugins: [progress_checker]
    goal_checker_plugins: [general_goal_checker]  # the name that the behaviour trees ask for from Kilted on
    controller_plugins: [FollowPath]
    progress_checker:
      plugin: nav2_controller::PoseProgressChecker  # turning on the spot counts too
      required_movement_radius: 0.1
      required_movement_angle: 0.3
      movement_time_allowance: 10.0
    general_goal_checker:
      plugin: nav2_controller::SimpleGoalChecker
      xy_goal_tolerance: 0.1
      yaw_goal_tolerance: 0.2
    # Pure pursuit needs little computing, and no model of how quickly the base responds.
    FollowPath:
      plugin: nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController
      desired_linear_vel: 0.15  # Lyrical prefers max_linear_vel, and warns, but takes this
      lookahead_dist: 0.35
      min_approach_linear_velocity: 0.04
      approach_velocity_scaling_dist: 0.35
      regulated_linear_scaling_min_radius: 0.4
      regulated_linear_scaling_min_speed: 0.05
      cost_scaling_dist: 0.3
      inflation_cost_scaling_factor: 5.0  # as the local costmap's
      max_allowed_time_to_collision_up_to_carrot: 1.5
      rotate_to_heading_angular_vel: 0.6
      max_angular_accel: 2.5
      transform_tolerance: 0.3

local_costmap:
  local_costmap:
    ros__parameters:
      global_frame: odom
      robot_base_frame: base_footprint
      robot_radius: 0.18
      rolling_window: true
      width: 3
      height: 3
      resolution: 0.025
      plugins: [obstacles, sonars, inflation]
      obstacles:
        plugin: nav2_costmap_2d::ObstacleLayer
        observation_sources: scan
        scan:
          topic: /scan  # absolute, as a costmap has a namespace of its own
          data_type: LaserScan
          clearing: true
          min_obstacle_height: 0.05  # a scanner that sways with the robot sees the floor
          max_obstacle_height: 0.8
      sonars:
        plugin: nav2_costmap_2d::RangeSensorLayer
        topics: [/sonar/left, /sonar/right]
        input_sensor_type: VARIABLE
        clear_on_max_reading: true
      inflation:
        plugin: nav2_costmap_2d::InflationLayer
        inflation_radius: 0.45
        cost_scaling_factor: 5.0

global_costmap:
  global_costmap:
    ros__parameters:
      robot_base_frame: base_footprint
      robot_radius: 0.18
      resolution: 0.05
      update_frequency: 1.0
      track_unknown_space: true
      plugins: [map, obstacles, inflation]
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
    GridBased:  # the default planner, NavFn, whose plugin's name differs between releases
      tolerance: 0.15

smoother_server:
  ros__parameters:
    robot_base_frame: base_footprint

route_server:
  ros__parameters:
    base_frame: base_footprint

behavior_server:
  ros__parameters:
    enable_stamped_cmd_vel: false
    robot_base_frame: base_footprint
    transform_tolerance: 0.3
    max_rotational_vel: 0.6
    min_rotational_vel: 0.2
    rotational_acc_lim: 2.5

# Forward, sideways and turning. The controller's and the behaviours' requests all pass through here.
velocity_smoother:
  ros__parameters:
    enable_stamped_cmd_vel: false
    feedback: OPEN_LOOP  # odom's twist lags by half a second
    scale_velocities: true  # keeps an arc's radius
    max_velocity: [0.2, 0.1, 1.0]
    min_velocity: [-0.12, -0.1, -1.0]
    max_accel: [0.2, 0.2, 2.5]
    max_decel: [-0.3, -0.2, -2.5]
    velocity_timeout: 0.5

collision_monitor:
  ros__parameters:
    enable_stamped_cmd_vel: false
    base_frame_id: base_footprint
    transform_tolerance: 0.3
    source_timeout: 1.0  # s without a scan, after which the robot stops; 0.0 lets it walk blind
    polygons: [body]
    body:
      type: circle
      radius: 0.18
      action_type: approach
      time_before_collision: 1.5
    observation_sources: [scan]
    scan:
      type: scan
      topic: scan

# A NAO has no dock, but Nav2's launch file starts this server, which fails without a plugin.
docking_server:
  ros__parameters:
    enable_stamped_cmd_vel: false
    base_frame: base_footprint
    dock_plugins: [unused_dock]
    unused_dock:
      plugin: opennav_docking::SimpleChargingDock
    controller:
      v_linear_min: 0.05
      v_linear_max: 0.1
      v_angular_max: 0.6
      rotate_to_heading_angular_vel: 0.6
      rotate_to_heading_max_angular_accel: 2.5

# Lyrical starts this one too. Like the docking server, it publishes cmd_vel past the velocity smoother.
following_server:
  ros__parameters:
    enable_stamped_cmd_vel: false
    base_frame: base_footprint
    controller:
      v_linear_min: 0.05
      v_linear_max: 0.1
      v_angular_max: 0.6
      rotate_to_heading_angular_vel: 0.6
      rotate_to_heading_max_angular_accel: 2.5
