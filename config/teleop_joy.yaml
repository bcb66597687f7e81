# A gamepad, for joy's game_controller_node and teleop_twist_joy's teleop_node. This is no file for the walk's nodes.
# Hold the left shoulder button to walk: the left stick moves the robot, and the right stick turns it.
# The numbers of axes and buttons are game_controller_node's, which are the same on every pad. joy_node's are not.
/**/game_controller_node:
  ros__parameters:
    autorepeat_rate: 20.0  # Hz; without repeats, a stick that is held still would let cmd_vel expire after 0.5 s
    deadzone: 0.15  # a stick that does not quite centre would keep the robot stepping
    sticky_buttons: false  # a button that latches is no dead man's button

/**/teleop_twist_joy_node:
  ros__parameters:
    require_enable_button: true
    enable_button: 9
    enable_turbo_button: -1  # none, as it would move the robot without the dead man's button
    publish_stamped_twist: false  # as supervisor.stamped_cmd_vel
    axis_linear: {x: 1, "y": 0}
    axis_angular: {yaw: 2}
    # Full stick asks for a physical robot's first limits. The walk itself lowers the backward speed to its limit.
    scale_linear: {x: 0.2, "y": 0.1}
    scale_angular: {yaw: 1.0}
